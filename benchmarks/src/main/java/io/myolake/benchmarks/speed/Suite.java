package io.myolake.benchmarks.speed;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.myolake.benchmarks.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Runs the cases of docs/speed.md, each beside its baseline, and prints them as a table. */
public final class Suite {
  /** For the command's help. */
  public static final String USAGE =
      """
        speed [CASE...] [--OPTION VALUE...]
                                The cases below beside their baselines, as a table; all of them take two hours
          kernels               Filters and features on one core, by JMH
          files                 run on EDF files: --hours 16
          backlog               Draining Kafka: --bands 100 --seconds 600
          live                  Bands at their own pace, through gateways: --bands 1000 --seconds 1200
          connections           The same with an agent each, and JSON: --bands 500 --seconds 1200
          matrices              The same with sensor matrices: --matrices 30 --seconds 1200
          latency               From the agent to the live topic: --bands 200 --agents 10 --warm-up 180 --seconds 600 --frame-ms 50
          storage               The frames table against xz: --manifest CSV, or else simulated bands
          query                 One subject's day through sql: --million-rows 100
          start                 --help, inspect, sql and demo
          pages                 The dashboard, with 200 subjects over 90 days
          subjects              Many subjects against few
          history               1,000 days against 100
          scale                 Those two, and ten times the length
          --maintain-every 2min More upkeep in a short live case
          --json FILE           Also writes the figures there
          --keep DIR            Works there, and keeps the homes
          Without --bands or --matrices, the live cases scale those numbers by NumPy's speed here over 17.5 M samples/s
      """;

  private static final Set<String> OPTIONS =
      Set.of(
          "hours",
          "bands",
          "matrices",
          "seconds",
          "frame-ms",
          "agents",
          "warm-up",
          "manifest",
          "million-rows",
          "maintain-every",
          "json",
          "keep");

  private static final Set<String> IN_SCALE = Set.of("subjects", "history");

  private interface Case {
    void run(BenchmarkContext bench) throws IOException, InterruptedException;
  }

  private Suite() {}

  private static Map<String, Case> cases() {
    Map<String, Case> cases = new LinkedHashMap<>();
    cases.put("kernels", Kernels::run);
    cases.put("files", EdfBenchmark::files);
    cases.put("backlog", BacklogBenchmark::run);
    cases.put("live", LiveBenchmark::gateways);
    cases.put("connections", LiveBenchmark::connections);
    cases.put("matrices", LiveBenchmark::matrices);
    cases.put("latency", LatencyBenchmark::run);
    cases.put("storage", StorageBenchmark::run);
    cases.put("query", DayQueryBenchmark::run);
    cases.put("start", StartUpBenchmark::run);
    cases.put("pages", DashboardBenchmark::run);
    cases.put("subjects", GrowthBenchmark::subjects);
    cases.put("history", GrowthBenchmark::history);
    cases.put("scale", EdfBenchmark::scale);
    return cases;
  }

  /** Gives false, and runs nothing, if it does not know an argument. */
  public static boolean run(List<String> args, Consumer<String> out)
      throws IOException, InterruptedException {
    Map<String, Case> cases = cases();
    Set<String> chosen = new LinkedHashSet<>();
    Map<String, String> options = new HashMap<>();
    for (Iterator<String> each = args.iterator(); each.hasNext(); ) {
      String arg = each.next();
      if (arg.startsWith("--") && OPTIONS.contains(arg.substring(2)) && each.hasNext()) {
        options.put(arg.substring(2), each.next());
      } else if (cases.containsKey(arg)) {
        chosen.add(arg);
      } else {
        return false;
      }
    }
    String kept = options.get("keep");
    Path folder =
        kept == null ? Files.createTempDirectory("myolake-speed") : Path.of(kept).toAbsolutePath();
    List<Figure> figures = new ArrayList<>();
    BenchmarkContext bench =
        new BenchmarkContext(
            folder,
            options,
            figure -> {
              figures.add(figure);
              out.accept(figure.row());
            });
    out.accept(Figure.header());
    for (String name :
        chosen.isEmpty()
            ? cases.keySet().stream().filter(name -> !IN_SCALE.contains(name)).toList()
            : chosen) {
      bench.moveTo(folder.resolve(name));
      try {
        requireNonNull(cases.get(name)).run(bench);
      } finally {
        if (kept == null) {
          Workspace.delete(folder);
        }
      }
      if (options.containsKey("json")) {
        new ObjectMapper()
            .writerWithDefaultPrettyPrinter()
            .writeValue(
                Path.of(options.get("json")).toFile(),
                new TreeMap<>(
                    Map.of(
                        "version",
                        1,
                        "cores",
                        Runtime.getRuntime().availableProcessors(),
                        "java",
                        Runtime.version().toString(),
                        "figures",
                        figures)));
      }
    }
    return true;
  }
}
