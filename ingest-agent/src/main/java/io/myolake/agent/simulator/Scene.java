package io.myolake.agent.simulator;

import io.myolake.agent.profile.Profile;
import io.myolake.schemas.Modality;
import io.myolake.settings.Numbers;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a simulated wearer does and what befalls the device: the ground truth of a {@link
 * Simulation}. After 3 s of rest come five gestures in turn, each for about 2 s with as much rest
 * after it. The fourth round, and every twentieth after it, begins with a tiring hold of 60 s.
 */
public final class Scene {
  private static final double HOLD = 60;
  private static final double FATIGUE = -0.3;
  private static final double MOVE = 0.8;
  private static final List<Posture> POSTURES =
      List.of(
          Posture.LEVEL,
          Posture.LEVEL,
          Posture.LEVEL,
          Posture.LEVEL,
          Posture.HANGING,
          Posture.RAISED);

  final double seconds;
  final Set<Effect> effects;
  final boolean walks;
  private final Map<Event.Kind, NavigableMap<Double, Event>> events =
      new EnumMap<>(Event.Kind.class);

  /** From when the arm begins to move to each. */
  private final NavigableMap<Double, Posture> moves = new TreeMap<>();

  /** The seed fixes the timing. */
  public Scene(long seed, Duration length, Set<Effect> effects) {
    this(length, effects, false);
    gesture(new Random(new SplittableRandom(seed).nextLong()));
  }

  private Scene(Duration length, Set<Effect> effects, boolean walks) {
    seconds = Numbers.seconds(length);
    this.effects = Set.copyOf(effects);
    this.walks = walks;
  }

  /** The scene that suits a device: a {@link WalkScript} if it has insoles. */
  public static Scene of(Profile profile, long seed, Duration length, Set<Effect> effects) {
    if (profile.streams().stream()
        .noneMatch(stream -> stream.info().modality() == Modality.FOOT_FORCE)) {
      return new Scene(seed, length, effects);
    }
    Scene scene = new Scene(length, effects, true);
    WalkScript.events(new Random(new SplittableRandom(seed).nextLong()), scene.seconds, effects)
        .forEach(scene::add);
    return scene;
  }

  private void gesture(Random random) {
    int gestures = Script.GESTURES.size();
    double time = 3;
    for (int trial = 0; time + 4 < seconds; trial++) {
      boolean holds = trial % (20 * gestures) == 3 * gestures && time + HOLD + 2 < seconds;
      double end = time + (holds ? HOLD : 1.5 + random.nextInt(100) / 100.0);
      add(
          new Event(
              Event.Kind.CONTRACTION,
              time,
              end,
              Script.GESTURES.get(trial % gestures),
              holds ? FATIGUE : 0));
      double jolt = 0.2 + random.nextInt(40) / 100.0;
      if (random.nextBoolean() && effects.contains(Effect.ARTEFACTS)) {
        add(new Event(Event.Kind.ARTEFACT, end + 0.9, end + 0.9 + jolt, "", 0));
      }
      if ((trial + 1) % gestures == 0) {
        moves.put(end + 0.3, POSTURES.get((trial + 1) / gestures % POSTURES.size()));
      }
      time = end + 2 + random.nextInt(50) / 100.0;
    }
    if (effects.contains(Effect.FAULTS)) {
      add(new Event(Event.Kind.PACKET_LOSS, seconds / 4, seconds / 4 + 0.2, "", 0));
      add(new Event(Event.Kind.DEAD_MODULE, seconds / 2, seconds, "3", 0));
      add(new Event(Event.Kind.LOOSE_ELECTRODE, 0.75 * seconds, seconds, "6", 0));
    }
  }

  private void add(Event event) {
    events.computeIfAbsent(event.kind(), kind -> new TreeMap<>()).put(event.onset(), event);
  }

  /** All that happens, in order. */
  public List<Event> events() {
    return events.values().stream()
        .flatMap(own -> own.values().stream())
        .sorted(Comparator.comparingDouble(Event::onset))
        .toList();
  }

  /** The latest event of a kind that has begun by a time. */
  @Nullable Event latest(Event.Kind kind, double time) {
    Map.Entry<Double, Event> latest =
        events.getOrDefault(kind, Collections.emptyNavigableMap()).floorEntry(time);
    return latest == null ? null : latest.getValue();
  }

  /** The event of a kind that is under way. */
  @Nullable Event at(Event.Kind kind, double time) {
    Event latest = latest(kind, time);
    return latest != null && latest.covers(time) ? latest : null;
  }

  /** The arm's posture at a time in seconds. */
  public Posture postureAt(double time) {
    if (!effects.contains(Effect.POSTURES)) {
      return Posture.LEVEL;
    }
    Map.Entry<Double, Posture> move = moves.floorEntry(time);
    Map.Entry<Double, Posture> before = move == null ? null : moves.lowerEntry(move.getKey());
    Posture from = before == null ? Posture.LEVEL : before.getValue();
    return (move == null ? from : from.easedToward(move.getValue(), (time - move.getKey()) / MOVE))
        .swayed(time);
  }

  /** The skin's temperature at a time in seconds, in °C. */
  double temperatureAt(double time) {
    return effects.contains(Effect.WARMING) ? 35 - 7 * StrictMath.exp(-time / 120) : 33;
  }

  /**
   * The swing of the jolt that is under way, between -1 and 1: a few damped cycles of 3 to 9 Hz.
   */
  double joltAt(double time) {
    Event jolt = at(Event.Kind.ARTEFACT, time);
    if (jolt == null) {
      return 0;
    }
    double age = time - jolt.onset();
    return (1 - age / (jolt.offset() - jolt.onset()))
        * StrictMath.sin(2 * Math.PI * (3 + 6 * chance(jolt)) * age);
  }

  /** A number from 0 up to 1 that belongs to an event. */
  static double chance(Event event) {
    return new SplittableRandom(Double.doubleToLongBits(event.onset())).nextDouble();
  }
}
