package io.myolake.engine.internal;

import io.myolake.agent.file.FileInputs;
import io.myolake.agent.file.Key;
import io.myolake.agent.profile.Profile;
import io.myolake.agent.simulator.Effect;
import io.myolake.agent.simulator.Event;
import io.myolake.agent.simulator.Posture;
import io.myolake.agent.simulator.Scene;
import io.myolake.agent.simulator.Simulation;
import io.myolake.agent.source.Input;
import io.myolake.agent.source.Source;
import io.myolake.jobs.recording.Blocks;
import io.myolake.schemas.Block;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.Signal;
import io.myolake.signal.contraction.Contraction;
import io.myolake.signal.contraction.Fusion;
import io.myolake.signal.contraction.Listener;
import io.myolake.signal.correction.Corrected;
import io.myolake.signal.correction.Corrector;
import io.myolake.signal.correction.Setup;
import io.myolake.signal.correction.Wearing;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.pose.Pose;
import io.myolake.signal.recipe.Recipe;
import io.myolake.signal.window.FeatureExtractor;
import io.myolake.signal.window.FeatureWindow;
import io.myolake.signal.window.StreamProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A simulated recording, read from its files and processed as the job does, without Kafka or Flink.
 */
final class Trial {
  final Scene scene;
  final List<Contraction> contractions = new ArrayList<>();
  final PoseAndTemperature surroundings = new PoseAndTemperature();
  private final Map<String, StreamProcessor> processors = new HashMap<>();
  private final Map<String, StreamInfo> streams = new HashMap<>();
  private final Map<String, List<FeatureWindow>> windows = new HashMap<>();
  private final Recipe recipe;

  /** Called with each window's stream, as soon as the window is there. */
  interface Watcher {
    void see(Trial trial, StreamInfo stream, FeatureWindow window);
  }

  Trial(Path parent, String profile, String recipe, int seconds, long seed, Effect... effects)
      throws IOException {
    this(
        parent,
        profile,
        recipe,
        new Scene(seed, Duration.ofSeconds(seconds), Set.of(effects)),
        seed,
        1,
        0,
        (trial, stream, window) -> {});
  }

  Trial(
      Path parent,
      String profile,
      String yaml,
      Scene scene,
      long wearer,
      long session,
      double rotation,
      Watcher watcher)
      throws IOException {
    this.scene = scene;
    recipe = Recipe.parse(yaml);
    Path folder = Files.createTempDirectory(parent, "trial");
    Path file = Files.writeString(folder.resolve("profile.yaml"), profile);
    new Simulation(Profile.named(file.toString(), folder), scene, wearer, session, rotation)
        .writeTo(folder);
    Input input =
        new FileInputs(
                Map.of(Key.PROFILE, file.toString(), Key.START, "1970-01-01T00:00:00Z"),
                null,
                warning -> {},
                failure -> {})
            .at(folder)
            .get(0);
    Map<String, Listener> listeners = new LinkedHashMap<>();
    try (Source source = input.open(warning -> {})) {
      for (Source.Slice slice = source.next(); slice != null; slice = source.next()) {
        slice.blocks().forEach(surroundings::accept);
        for (Block block : slice.blocks()) {
          String name = block.stream().name();
          streams.put(name, block.stream());
          StreamProcessor processor =
              processors.computeIfAbsent(
                  name, key -> StreamProcessor.of(recipe, Blocks.signal(block.stream())));
          processor
              .extractor()
              .flatMap(FeatureExtractor::listener)
              .ifPresent(listener -> listeners.put(name, listener));
          Blocks.feed(
              processor,
              block,
              block.values(),
              surroundings::temperatureAt,
              window -> {
                windows(name).add(window);
                watcher.see(this, block.stream(), window);
              });
        }
        Fusion.advance(listeners, (stream, contraction) -> contractions.add(contraction));
      }
    }
    Fusion.finish(listeners, (stream, contraction) -> contractions.add(contraction));
  }

  static String profile(String... streams) {
    return "{name: test, streams: [" + String.join(", ", streams) + "]}";
  }

  List<FeatureWindow> windows(String stream) {
    return windows.computeIfAbsent(stream, name -> new ArrayList<>());
  }

  List<Event> truth(Event.Kind kind) {
    return scene.events().stream().filter(event -> event.kind() == kind).toList();
  }

  /** The windows of a stream that begin in a span of seconds. */
  List<FeatureWindow> between(String stream, double from, double to) {
    double rate = streams.get(stream).rate();
    return windows(stream).stream()
        .filter(window -> window.firstSample() >= from * rate && window.firstSample() < to * rate)
        .toList();
  }

  /** A feature's mean over some windows, by channel. */
  double[] mean(String stream, Feature feature, double from, double to) {
    List<FeatureWindow> some = between(stream, from, to);
    return IntStream.range(0, some.get(0).values().get(feature).length)
        .mapToDouble(
            channel ->
                some.stream()
                    .mapToDouble(window -> window.values().get(feature)[channel])
                    .average()
                    .orElseThrow())
        .toArray();
  }

  /** A stream's windows after correction with a subject's history. */
  List<Corrected> corrected(String stream, String session, Corrector.Store history) {
    Signal signal = Blocks.signal(streams.get(stream));
    FeatureExtractor extractor = processors.get(stream).extractor().orElseThrow();
    Corrector corrector =
        new Corrector(
            Setup.of(signal, recipe.processing(signal.modality()).orElseThrow(), extractor.widths())
                .orElseThrow(),
            recipe.correction(),
            extractor.stepSamples());
    corrector.begin(session, new Wearing(session, null, false));
    return windows(stream).stream()
        .map(
            window ->
                corrector.correct(
                    window,
                    poseOf(window.firstSample() / signal.rate()),
                    history,
                    correction -> {}))
        .toList();
  }

  private Pose poseOf(double seconds) {
    Posture posture = scene.postureAt(seconds);
    double elevation = Math.toRadians(posture.elevation());
    return Pose.of(Math.sin(elevation), 0, Math.cos(elevation), Double.NaN).rolled(posture.roll());
  }
}
