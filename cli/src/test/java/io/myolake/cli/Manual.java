package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.cli.internal.Commands;
import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.output.Console;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;

/** Does what the manual's pages say, in one folder and in this process. */
final class Manual {
  /**
   * These need hardware or a mistake, or run until they are stopped. Their flags are checked here,
   * and other tests run them.
   */
  private static final Pattern ELSEWHERE =
      Pattern.compile(
          "^(up|dashboard|enrol|revoke|recording)\\b|/dev/tty|--device (beacon|lsl)|--lsl|--replace|--deidentify");

  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|'([^']*)'|(#.*|\\S+)");

  /** From each command that was run to its result. */
  final Map<String, String> said = new LinkedHashMap<>();

  private final Path folder;
  private final String port = ":" + Call.freePort();
  private final List<Future<Call>> background = new ArrayList<>();

  Manual(Path folder) throws IOException {
    this.folder = folder;
  }

  Path home() {
    return folder.resolve("home");
  }

  static List<String> blocks(Path page, String language) throws IOException {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(Files.readString(page))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  /** As a shell would split it, without the comment. */
  static List<String> words(String line) {
    return WORD.matcher(line)
        .results()
        .filter(word -> !word.group().startsWith("#"))
        .map(
            word ->
                Stream.of(word.group(1), word.group(2), word.group(3))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElseThrow())
        .toList();
  }

  /** Fails unless the command has such flags. */
  static void parse(List<String> args) {
    RootCommand myolake =
        new RootCommand(
            InputStream.nullInputStream(),
            Writer.nullWriter(),
            Console.plain(new PrintWriter(Writer.nullWriter())));
    CommandLine line = new CommandLine(myolake);
    Commands.addTo(line, args);
    line.setCaseInsensitiveEnumValuesAllowed(true)
        .parseArgs(args.stream().takeWhile(word -> !word.equals(">")).toArray(String[]::new));
  }

  void follow(Path page) throws Exception {
    for (String block : blocks(page, "sh")) {
      // A query may go on in a line that is indented.
      Iterator<String> lines = List.of(block.split("\n+(?! )| && ")).iterator();
      while (lines.hasNext()) {
        List<String> words = words(lines.next());
        List<String> args = words.subList(1, words.size());
        switch (words.get(0)) {
          case "./myolake" -> command(args);
          case "myolake-agent" -> parse(Stream.concat(Stream.of("agent"), args.stream()).toList());
          case "cat" ->
              Files.write(
                  folder.resolve(args.get(1)),
                  Stream.generate(lines::next).takeWhile(line -> !line.equals("END")).toList());
          case "mvn" -> {}
          default -> assertThat(Call.ROOT.resolve(words.get(0))).isExecutable();
        }
      }
      for (Future<Call> call : background) {
        call.get().succeeds();
      }
    }
  }

  private void command(List<String> words) throws IOException {
    String line = String.join(" ", words);
    if (ELSEWHERE.matcher(line).find()) {
      parse(words);
      return;
    }
    List<Object> args = new ArrayList<>();
    for (int i = 0; i < words.size(); i++) {
      String word = words.get(i);
      boolean made = i > 0 && words.get(i - 1).matches("simulate|--out|>") && !word.startsWith("-");
      boolean file =
          i > 0
              && word.matches("[\\w./-]+")
              && !words.get(i - 1).matches("--session|--reference")
              && Files.exists(folder.resolve(word));
      args.add(made || file ? folder.resolve(word) : word.replace(":7400", port));
    }
    int end = args.size() - (args.contains(">") ? 2 : args.contains("&") ? 1 : 0);
    Object[] own = args.subList(0, end).toArray();
    if (args.contains("&")) {
      // It would go on for a minute.
      background.add(
          CompletableFuture.supplyAsync(
              () -> call(Stream.concat(Stream.of(own), Stream.of("--length", "4s")).toArray())));
      return;
    }
    Call call = call(own);
    assertThat(call.status())
        .as(line + "\n" + call.err())
        .isEqualTo(line.matches("withdraw \\w+") ? 2 : 0);
    said.put(line, call.out());
    if (args.contains(">")) {
      Files.writeString((Path) args.get(end + 1), call.out());
    }
  }

  Call call(Object... args) {
    return Call.of(Stream.concat(Stream.of(args), Stream.of("--home", home())).toArray());
  }

  /** The result of the last command that began so. */
  String said(String start) {
    return said.entrySet().stream()
        .filter(each -> each.getKey().startsWith(start))
        .reduce((first, later) -> later)
        .orElseThrow()
        .getValue();
  }
}
