package io.myolake.signal.correction;

import static java.util.Objects.requireNonNull;

import io.myolake.signal.Doubles;
import io.myolake.signal.Stored;
import io.myolake.signal.correction.internal.gesture.ActivityPattern;
import io.myolake.signal.correction.internal.gesture.FeatureSpace;
import io.myolake.signal.correction.internal.gesture.GestureCounter;
import io.myolake.signal.correction.internal.gesture.GestureTemplates;
import io.myolake.signal.correction.internal.gesture.PatternMerger;
import io.myolake.signal.correction.internal.gesture.VectorMath;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a reference session shows of a subject's gestures. It forgets nothing. */
final class ReferenceGestures {
  private static final int PATTERNS = 32;
  private static final int LABELS = 64;
  private static final int UNLABELLED_GESTURES = 12;

  /**
   * For how many seconds it learns: after the last new label, or from the start where gestures have
   * none.
   */
  private static final double LABELLED_SECONDS = 300;

  private static final double UNLABELLED_SECONDS = 600;

  /** After that time, a label is still learned until it has this weight. */
  private static final double LABEL_WEIGHT = 60;

  /** The least weight of a gesture without a label. */
  private static final double UNLABELLED_WEIGHT = 3;

  /** Patterns whose logarithms differ by less, besides effort, are one gesture. */
  private static final double ALIKE = 0.25;

  /**
   * A pattern without a label is a gesture of its own from this difference to all that have one.
   */
  private static final double NOVEL = 0.4;

  private final FeatureSpace space;
  private final double[][] scatter;
  private final Map<String, Double> labels = new TreeMap<>();
  private List<ActivityPattern> patterns = new ArrayList<>();
  private int home = -1;
  private double lastNewLabel;
  private long revision;
  private @Nullable GestureTemplates templates;

  ReferenceGestures(FeatureSpace space) {
    this.space = space;
    scatter = new double[space.guideSize()][space.guideSize()];
  }

  /** Takes a template's gestures, and the covariance of windows round them, for its own. */
  void adopt(List<ActivityPattern> gestures, double[][] within) {
    patterns = new ArrayList<>(gestures);
    gestures.forEach(gesture -> labels.put(requireNonNull(gesture.label), gesture.weight));
    for (int i = 0; i < scatter.length; i++) {
      VectorMath.add(scatter[i], ActivityPattern.weightOf(gestures), within[i]);
    }
    home = 0;
  }

  /** Whether the session, at this age in seconds, still defines the gestures as it finds them. */
  boolean isLearning(double seconds) {
    return home < 0
        || seconds
            < (labels.size() > GestureCounter.ENOUGH
                ? lastNewLabel + LABELLED_SECONDS
                : UNLABELLED_SECONDS);
  }

  void learn(PieceCutter.Piece piece, int place, double seconds) {
    String label = piece.label;
    boolean wanted =
        isLearning(seconds) || (label != null && labels.getOrDefault(label, 0.0) < LABEL_WEIGHT);
    if (!wanted || (label != null && labels.size() == LABELS && !labels.containsKey(label))) {
      return;
    }
    if (label != null) {
      if (isLearning(seconds) && !knows(label)) {
        lastNewLabel = seconds;
      }
      labels.merge(label, 1.0, Double::sum);
    }
    for (double[] window : piece.windows) {
      VectorMath.addSquare(
          scatter, 1.0 / piece.windows.size(), VectorMath.minus(window, piece.mean));
    }
    patterns.add(new ActivityPattern(piece.mean, 1, label, place));
    if (++revision % PATTERNS == 0) {
      patterns = PatternMerger.reduce(space, patterns, PATTERNS, scatter);
    }
    if (home < 0
        && GestureCounter.gestures(space, ActivityPattern.in(place, patterns))
            >= GestureCounter.ENOUGH) {
      home = place;
    }
    templates = null;
  }

  /** The place to which all others are corrected: the first with enough gestures, or -1. */
  int home() {
    return home;
  }

  boolean knows(String label) {
    return labels.containsKey(label);
  }

  /** Changes whenever the templates do. */
  long revision() {
    return revision;
  }

  List<ActivityPattern> patterns() {
    return patterns;
  }

  /** Null while there are too few gestures. */
  @Nullable GestureTemplates templates() {
    if (templates == null && home >= 0) {
      double[][] within = Doubles.copy(scatter);
      List<ActivityPattern> gestures = gestures(within);
      for (double[] row : within) {
        VectorMath.scale(row, 1 / ActivityPattern.weightOf(patterns));
      }
      templates = new GestureTemplates(space, gestures, within);
    }
    return templates;
  }

  /** One for each label, from the home position if it was seen there; then what else home shows. */
  private List<ActivityPattern> gestures(double[][] within) {
    List<ActivityPattern> merged =
        PatternMerger.reduce(
            space, patterns.stream().filter(pattern -> pattern.label != null).toList(), 0, within);
    List<ActivityPattern> gestures = new ArrayList<>();
    for (String label : labels.keySet()) {
      merged.stream()
          .filter(pattern -> label.equals(pattern.label))
          .max(
              Comparator.comparingDouble(
                  pattern -> pattern.place == home ? Double.MAX_VALUE : pattern.weight))
          .ifPresent(gestures::add);
    }
    List<ActivityPattern> unlabelled =
        new ArrayList<>(
            ActivityPattern.in(home, patterns).stream()
                .filter(pattern -> pattern.label == null)
                .toList());
    unlabelled.removeIf(
        pattern -> gestures.stream().anyMatch(gesture -> difference(gesture, pattern) < NOVEL));
    List<ActivityPattern> found = cluster(unlabelled, within);
    List<ActivityPattern> lasting =
        found.stream().filter(pattern -> pattern.weight >= UNLABELLED_WEIGHT).toList();
    gestures.addAll(gestures.size() + lasting.size() > GestureCounter.ENOUGH ? lasting : found);
    return gestures;
  }

  /** Merges the two that are most alike, until all differ and few enough are left. */
  private List<ActivityPattern> cluster(List<ActivityPattern> unlabelled, double[][] within) {
    List<ActivityPattern> clusters =
        new ArrayList<>(PatternMerger.reduce(space, unlabelled, 2 * UNLABELLED_GESTURES, within));
    while (clusters.size() > 1) {
      int kept = 0;
      int merged = 0;
      double least = Double.POSITIVE_INFINITY;
      for (int i = 0; i < clusters.size(); i++) {
        for (int j = 0; j < i; j++) {
          double difference = difference(clusters.get(i), clusters.get(j));
          if (difference < least) {
            least = difference;
            kept = j;
            merged = i;
          }
        }
      }
      if (least > ALIKE && clusters.size() <= UNLABELLED_GESTURES) {
        break;
      }
      ActivityPattern other = clusters.remove(merged);
      clusters.get(kept).addScatter(other, within);
      clusters.set(kept, clusters.get(kept).with(other));
    }
    return clusters;
  }

  /** The difference of the logarithms of the amplitudes, in which that of effort counts half. */
  private double difference(ActivityPattern a, ActivityPattern b) {
    double whole = space.change(a.mean, b.mean);
    double effort = space.level(a.mean) - space.level(b.mean);
    return Math.sqrt(Math.max(0, whole * whole - 0.75 * effort * effort));
  }

  void write(DataOutput out) throws IOException {
    Doubles.write(out, scatter);
    out.writeInt(labels.size());
    for (Map.Entry<String, Double> label : labels.entrySet()) {
      out.writeUTF(label.getKey());
      out.writeDouble(label.getValue());
    }
    Stored.writeAll(out, patterns, ActivityPattern::write);
    out.writeInt(home);
    out.writeDouble(lastNewLabel);
    out.writeLong(revision);
  }

  void read(DataInput in) throws IOException {
    Doubles.read(in, scatter);
    for (int count = in.readInt(); count > 0; count--) {
      labels.put(in.readUTF(), in.readDouble());
    }
    patterns = Stored.readAll(in, ActivityPattern::read);
    home = in.readInt();
    lastNewLabel = in.readDouble();
    revision = in.readLong();
  }
}
