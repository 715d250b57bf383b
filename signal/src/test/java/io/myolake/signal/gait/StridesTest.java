package io.myolake.signal.gait;

import static io.myolake.signal.gait.Found.series;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.myolake.signal.Signal;
import io.myolake.signal.gait.Found.Input;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StridesTest {
  private final Random random = new Random(7);

  /**
   * A foot that lands at each of some times, and stays for a share of the stride. Before the first
   * it is in the air.
   */
  private double[] foot(double rate, NavigableSet<Double> strikes, double stance) {
    return series(
        rate,
        60,
        time -> {
          Double last = strikes.floor(time);
          Double next = strikes.higher(time);
          double until =
              last == null
                  ? 0
                  : next == null
                      ? 1
                      : Math.max(stance * (next - last), next - last - 1) + last - time;
          return 4 * random.nextGaussian()
              + (until <= 0 ? 0 : 700 * Math.min(1, Math.min((time - last) / 0.1, until / 0.15)));
        });
  }

  private NavigableSet<Double> strikes(double first, double last, double stride, double spread) {
    return DoubleStream.iterate(
            first,
            time -> time < last,
            time -> time + stride * (1 + spread * random.nextDouble(-1, 1)))
        .boxed()
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private double[] steady(double first, double stance) {
    return foot(100, strikes(first, 59, 1.2, 0), stance);
  }

  private static Input insoles(double[] left, double[] right) {
    return Input.of("s", "foot-force", 100, "left,right", left, right);
  }

  @Test
  void anExtremeSampleCostsNoStride() {
    double[] left = steady(1, 0.6);
    double[] right = steady(1.6, 0.6);
    int sound = Found.of(insoles(left, right)).strides.size();
    left[1000] = 3.4e38;
    assertThat(Found.of(insoles(left, right)).strides).hasSize(sound).hasSizeGreaterThan(90);
  }

  private static void assertStrikes(
      List<Stride> strides, NavigableSet<Double> strikes, double tolerance) {
    assertThat(strides)
        .allSatisfy(
            stride -> {
              double start = strikes.ceiling(stride.start().micros() / 1e6 - 0.2);
              double allowed = stride.flags().contains(GaitFlag.GAP) ? 0.15 : tolerance;
              assertThat(stride.start().micros() / 1e6).isCloseTo(start, within(allowed));
              assertThat(stride.end().micros() / 1e6)
                  .isCloseTo(strikes.higher(start), within(allowed));
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"levels", "lueken"})
  void eitherRuleGivesThePhasesOfAStrideAndTheirBout(String rule) {
    Found found =
        new Found("gait: {rule: " + rule + "}", 1e6, insoles(steady(1, 0.6), steady(0.45, 0.65)));

    assertThat(found.of(Foot.LEFT))
        .hasSize(48)
        .allSatisfy(
            stride -> {
              assertThat(
                      List.of(
                          stride.seconds() - 1.2,
                          stride.stance() - 0.72,
                          stride.swing() - 0.48,
                          stride.step() - 0.55))
                  .allMatch(error -> Math.abs(error) < 0.045);
              assertThat(stride.doubleSupport()).isCloseTo(0.3, within(0.08));
              assertThat(stride.flags()).isEmpty();
            });
    assertThat(found.bouts)
        .singleElement()
        .satisfies(
            bout -> {
              assertThat(bout.strides()).isEqualTo(96);
              assertThat(bout.stride()).isCloseTo(1.2, within(0.002));
              assertThat(bout.variability()).isLessThan(1);
              assertThat(bout.swingAsymmetry()).isCloseTo(13.3, within(2.0));
              assertThat(bout.stepAsymmetry()).isCloseTo(-16.7, within(2.0));
            });
  }

  @ParameterizedTest
  @CsvSource({
    "100, 0.62, 0.02, 0.55",
    "100, 3.2, 0.1, 0.75",
    "100, 1.5, 0.1, 0.88",
    "100, 1.2, 0.35, 0.65",
    "30, 1.1, 0.05, 0.6",
    "2000, 1.1, 0.05, 0.6"
  })
  void followsFastSlowShufflingAndIrregularGaitAtAnyRate(
      double rate, double stride, double spread, double stance) {
    NavigableSet<Double> strikes = strikes(1, 59, stride, spread);
    Found found = Found.of(Input.of("s", "foot-force", rate, "L1", foot(rate, strikes, stance)));

    assertThat(found.strides)
        .hasSize(strikes.size() - 1)
        .allMatch(
            each -> each.flags().contains(GaitFlag.ONE_FOOT) && Double.isNaN(each.doubleSupport()));
    assertStrikes(found.strides, strikes, Math.max(0.02, 1.2 / rate));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4, 10})
  void outlastsDriftAndLostPackets(int packet) {
    NavigableSet<Double> strikes = strikes(1, 59, 1.1, 0.05);
    double[] force = foot(100, strikes, 0.62);
    Arrays.setAll(force, i -> force[i] * (1 - i / 12000.0) + i / 10.0);
    Found.lose(random, packet, force);
    Found found = Found.of(Input.of("left", "foot-force", 100, "a", force));

    assertThat(found.strides.size()).isBetween(strikes.size() - 4, strikes.size() - 1);
    assertStrikes(found.strides, strikes, 0.035);
    assertThat(found.strides.stream().mapToDouble(Stride::missing).average().orElseThrow())
        .isCloseTo(0.12, within(0.04));
  }

  @ParameterizedTest
  @ValueSource(ints = {60, 300})
  void aGapThatHidesASwingMakesNoLongStride(int samples) {
    double[] force = steady(1, 0.6);
    Arrays.fill(force, 3045, 3045 + samples + 10, Double.NaN);

    assertThat(Found.of(Input.of("left", "foot-force", 100, "a", force)).strides)
        .hasSizeBetween(43, 46)
        .allMatch(stride -> stride.seconds() < 1.25);
  }

  @Test
  void aHaltEndsTheBoutAndIsNoStride() {
    NavigableSet<Double> strikes = strikes(1, 20, 1.2, 0.02);
    strikes.addAll(strikes(40, 59, 1.2, 0.02));
    Found found = Found.of(Input.of("left", "foot-force", 100, "a", foot(100, strikes, 0.6)));

    assertThat(found.strides).hasSize(strikes.size() - 2);
    assertThat(found.kinds())
        .containsExactly(
            "no-strides left [still]", "walking left [one-foot]", "walking left [one-foot]");
  }

  @ParameterizedTest
  @CsvSource({"350, 0, 5", "0, 0, 1", "350, 40, 3", "350, 330, 3", "0.3, 0, 0.4"})
  void swayAndNoiseGiveNoStrides(double level, double sway, double noise) {
    Found found =
        Found.of(
            insoles(
                series(
                    100,
                    300,
                    time ->
                        Math.rint(
                            level + sway * Math.sin(4 * time) + noise * random.nextGaussian())),
                series(
                    100,
                    300,
                    time -> level - sway * Math.sin(2 * time) + noise * random.nextGaussian())));

    assertThat(found.strides).isEmpty();
    assertThat(found.kinds())
        .containsExactly("no-strides left [still]", "no-strides right [still]");
  }

  @Test
  void deadSensorsAreFlagged() {
    double[] toe = steady(1, 0.6);
    Arrays.fill(toe, 3060, toe.length, 0);
    Found found =
        Found.of(
            Input.of(
                "s",
                "foot-force",
                100,
                "heel_l,LeftToe,R1",
                steady(1, 0.6),
                toe,
                new double[6000]));

    assertThat(found.strides)
        .hasSize(48)
        .allMatch(
            stride ->
                stride.flags().contains(GaitFlag.DEAD_SENSOR) == stride.start().sample() > 3060);
    assertThat(found.kinds())
        .containsExactly("no-strides right [dead-sensor]", "walking left [dead-sensor, one-foot]");
  }

  @Test
  void aFootSwitchIsEnough() {
    assertThat(
            Found.of(
                    Input.of(
                        "s",
                        "foot-force",
                        100,
                        "right",
                        Arrays.stream(steady(1, 0.6)).map(force -> force > 100 ? 1 : 0).toArray()))
                .strides)
        .hasSize(48);
  }

  @Test
  void theSideComesFromTheProfileTheNamesOrThePlacement() {
    double[][] values = {steady(1, 0.6), steady(1.6, 0.6)};
    Mount unnamed = new Mount("s", List.of("ch1", "ch2"), "", "");
    Signal plain = Signal.of("foot-force", 100, 2);
    Found nameless = Found.of(new Input(plain, unnamed, values));
    Found stated =
        Found.of(
            new Input(
                new Signal("foot-force", 100, 2, false, null, Map.of("side", "right,none")),
                unnamed,
                values));

    assertThat(nameless.strides).isEmpty();
    assertThat(nameless.warnings)
        .singleElement()
        .asString()
        .contains("Missing side of channel \"ch1\", so there are no strides");
    assertThat(stated.of(Foot.RIGHT)).hasSize(48).isEqualTo(stated.strides);
    assertThat(stated.warnings)
        .singleElement()
        .asString()
        .contains("\"ch2\", so the strides are found without it");
    assertThat(
            Found.of(
                    new Input(
                        Signal.of("foot-force", 100, 1),
                        new Mount("s", List.of("ch1"), "Left shoe", ""),
                        new double[][] {values[0]}))
                .of(Foot.LEFT))
        .hasSize(48);
  }

  @ParameterizedTest
  @CsvSource({"levels, 0.07", "levels, 9.3", "lueken, 0.5"})
  void blocksAndRestoresChangeNothing(String rule, double seconds) {
    NavigableSet<Double> strikes = strikes(1, 20, 1.2, 0.3);
    strikes.addAll(strikes(35, 59, 1.2, 0.1));
    double[] left = foot(1000, strikes, 0.6);
    double[] right = steady(1.6, 0.6);
    Found.lose(random, 50, left);
    Arrays.fill(right, 4000, 4300, Double.NaN);
    Input[] inputs = {
      Input.of("left", "foot-force", 1000, "a", left),
      Input.of("right", "foot-force", 100, "a", right)
    };
    Found whole = new Found("gait: {rule: " + rule + "}", 1e6, inputs);
    Found cut = new Found("gait: {rule: " + rule + "}", seconds, inputs);

    assertThat(cut.strides).hasSizeGreaterThan(70).isEqualTo(whole.strides);
    assertThat(cut.bouts).containsExactlyInAnyOrderElementsOf(whole.bouts);
  }
}
