package io.myolake.signal.correction;

import static java.util.Objects.requireNonNull;

import io.myolake.signal.correction.internal.gesture.ActivityPattern;
import io.myolake.signal.correction.internal.gesture.FeatureSpace;
import io.myolake.signal.correction.internal.gesture.GestureCounter;
import io.myolake.signal.correction.internal.gesture.GestureTemplates;
import io.myolake.signal.correction.internal.gesture.RingRotation;
import io.myolake.signal.correction.internal.gesture.VectorMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Turns and scales each subject's gestures onto the mean of all, again and again, as generalised
 * Procrustes analysis does.
 */
final class TemplateAlignment {
  private static final int ROUNDS = 4;

  /** The turns that are tried lie this far apart, in electrodes. */
  private static final double STEP = 0.25;

  /** The share of the differences between people that counts as scatter of a gesture. */
  private static final double PEOPLE = 0.5;

  private final Setup setup;
  private final FeatureSpace space;
  private final List<Member> members = new ArrayList<>();

  /** A subject's labelled gestures, and how they are brought onto the template. */
  private final class Member {
    private final Map<String, double[]> gestures = new TreeMap<>();
    private final double[][] within;
    private RingRotation turn = RingRotation.NONE;
    private double[] offset = new double[space.size()];

    Member(GestureTemplates own) {
      for (int k = 0; k < own.count(); k++) {
        String label = own.labels.get(k);
        if (label != null) {
          gestures.put(label, own.means[k]);
        }
      }
      within = own.within;
    }

    double[] aligned(String label) {
      return VectorMath.plus(undo(turn, requireNonNull(gestures.get(label))), 1, offset);
    }

    /** Finds its turn by the first amplitude, and its offset. */
    void alignTo(Map<String, double[]> common) {
      List<String> shared = gestures.keySet().stream().filter(common::containsKey).toList();
      double least = Double.POSITIVE_INFINITY;
      for (RingRotation tried : shared.isEmpty() ? List.<RingRotation>of() : turns()) {
        List<double[]> gaps =
            shared.stream()
                .map(
                    label ->
                        VectorMath.minus(
                            requireNonNull(common.get(label)),
                            undo(tried, requireNonNull(gestures.get(label)))))
                .toList();
        double[] shift = mean(gaps);
        double misfit =
            gaps.stream().mapToDouble(gap -> Math.pow(space.change(gap, shift), 2)).sum();
        if (misfit < least) {
          least = misfit;
          turn = tried;
          offset = shift;
        }
      }
    }
  }

  TemplateAlignment(List<History> subjects) {
    setup = subjects.get(0).setup();
    space = new FeatureSpace(setup);
    subjects.forEach(
        subject -> members.add(new Member(requireNonNull(subject.reference().templates()))));
    Map<String, Integer> counts = new HashMap<>();
    members.forEach(
        member -> member.gestures.keySet().forEach(label -> counts.merge(label, 1, Integer::sum)));
    counts.values().removeIf(count -> count < Template.FEWEST_SUBJECTS);
    if (counts.size() <= GestureCounter.ENOUGH) {
      throw new IllegalArgumentException(
          "it needs "
              + (GestureCounter.ENOUGH + 1)
              + " labels that at least "
              + Template.FEWEST_SUBJECTS
              + " subjects share, and there are "
              + counts.size());
    }
    members.forEach(member -> member.gestures.keySet().retainAll(counts.keySet()));
  }

  static List<String> labels(History subject) {
    GestureTemplates own = subject.reference().templates();
    List<String> labels =
        own == null
            ? List.of()
            : own.labels.stream().filter(Objects::nonNull).map(Objects::requireNonNull).toList();
    return labels.size() > GestureCounter.ENOUGH ? labels : List.of();
  }

  Template template() {
    alignFrom(
        members.stream()
            .max(Comparator.comparingInt(member -> member.gestures.size()))
            .orElseThrow());
    // Staying put is favoured later, so the template should lie as most people wear the band.
    Map<String, double[]> common =
        alignFrom(
            members.stream()
                .min(
                    Comparator.comparingDouble(
                        member ->
                            members.stream()
                                .mapToDouble(
                                    other -> other.turn.distance(member.turn, space.channels))
                                .sum()))
                .orElseThrow());
    List<ActivityPattern> gestures = new ArrayList<>();
    common.forEach((label, mean) -> gestures.add(new ActivityPattern(mean, 1, label, 0)));
    return new Template("", setup, gestures, within(common));
  }

  private Map<String, double[]> alignFrom(Member first) {
    Map<String, double[]> common = first.gestures;
    for (int round = 0; round < ROUNDS; round++) {
      for (Member member : members) {
        member.alignTo(common);
      }
      // The template is as loud as its subjects are on average.
      double[] drift = mean(members.stream().map(member -> member.offset).toList());
      Map<String, List<double[]>> byLabel = new TreeMap<>();
      for (Member member : members) {
        member.offset = VectorMath.minus(member.offset, drift);
        member
            .gestures
            .keySet()
            .forEach(
                label ->
                    byLabel
                        .computeIfAbsent(label, key -> new ArrayList<>())
                        .add(member.aligned(label)));
      }
      Map<String, double[]> next = new TreeMap<>();
      byLabel.forEach((label, all) -> next.put(label, mean(all)));
      common = next;
    }
    return common;
  }

  private double[][] within(Map<String, double[]> common) {
    int size = space.guideSize();
    double[][] within = new double[size][size];
    for (Member member : members) {
      double[][] half =
          Arrays.stream(member.within).map(row -> undo(member.turn, row)).toArray(double[][]::new);
      for (int i = 0; i < size; i++) {
        int column = i;
        VectorMath.add(
            within[i],
            1.0 / members.size(),
            undo(member.turn, Arrays.stream(half).mapToDouble(row -> row[column]).toArray()));
      }
      for (String label : member.gestures.keySet()) {
        VectorMath.addSquare(
            within,
            PEOPLE / members.size() / member.gestures.size(),
            VectorMath.minus(member.aligned(label), requireNonNull(common.get(label))));
      }
    }
    return within;
  }

  private List<RingRotation> turns() {
    List<RingRotation> turns = new ArrayList<>(List.of(RingRotation.NONE));
    for (int step = 0; space.ring && step < space.channels / STEP; step++) {
      turns.add(new RingRotation(step * STEP, false));
      turns.add(new RingRotation(step * STEP, true));
    }
    return turns;
  }

  private double[] undo(RingRotation turn, double[] vector) {
    return turn.undo(vector, vector.length, space.channels);
  }

  private static double[] mean(List<double[]> vectors) {
    double[] mean = new double[vectors.get(0).length];
    vectors.forEach(vector -> VectorMath.add(mean, 1.0 / vectors.size(), vector));
    return mean;
  }
}
