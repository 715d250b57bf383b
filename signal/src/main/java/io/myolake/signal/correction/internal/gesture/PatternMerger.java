package io.myolake.signal.correction.internal.gesture;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Merges patterns that are alike, by Ward's criterion. Labels and places are never mixed. */
public final class PatternMerger {
  private final FeatureSpace space;
  private final List<ActivityPattern> patterns;
  private final List<double[]> keys = new ArrayList<>();
  private final double[][] costs;
  private final boolean[] gone;

  private PatternMerger(FeatureSpace space, List<ActivityPattern> patterns) {
    this.space = space;
    this.patterns = new ArrayList<>(patterns);
    costs = new double[patterns.size()][patterns.size()];
    gone = new boolean[patterns.size()];
    for (int i = 0; i < patterns.size(); i++) {
      keys.add(space.relative(patterns.get(i).mean));
      for (int j = 0; j < i; j++) {
        price(i, j);
      }
    }
  }

  /**
   * Leaves each place at most {@code most} patterns besides one for each label.
   *
   * @param scatter takes the scatter that merging removes; it may be empty
   */
  public static List<ActivityPattern> reduce(
      FeatureSpace space, List<ActivityPattern> patterns, int most, double[][] scatter) {
    List<ActivityPattern> reduced = new ArrayList<>();
    for (int place : patterns.stream().mapToInt(pattern -> pattern.place).distinct().toArray()) {
      List<ActivityPattern> own = ActivityPattern.in(place, patterns);
      long labels =
          own.stream().map(pattern -> pattern.label).filter(Objects::nonNull).distinct().count();
      long excess = own.size() - most - labels;
      reduced.addAll(excess > 0 ? new PatternMerger(space, own).merge(excess, scatter) : own);
    }
    return reduced;
  }

  private List<ActivityPattern> merge(long times, double[][] scatter) {
    for (long done = 0; done < times; done++) {
      int kept = 0;
      int merged = 0;
      double least = Double.POSITIVE_INFINITY;
      for (int i = 0; i < gone.length; i++) {
        for (int j = 0; j < i && !gone[i]; j++) {
          if (!gone[j] && costs[i][j] < least) {
            least = costs[i][j];
            kept = j;
            merged = i;
          }
        }
      }
      patterns.get(kept).addScatter(patterns.get(merged), scatter);
      patterns.set(kept, patterns.get(kept).with(patterns.get(merged)));
      keys.set(kept, space.relative(patterns.get(kept).mean));
      gone[merged] = true;
      for (int other = 0; other < gone.length; other++) {
        if (!gone[other] && other != kept) {
          price(Math.max(kept, other), Math.min(kept, other));
        }
      }
    }
    return IntStream.range(0, gone.length).filter(i -> !gone[i]).mapToObj(patterns::get).toList();
  }

  private void price(int i, int j) {
    ActivityPattern a = patterns.get(i);
    ActivityPattern b = patterns.get(j);
    costs[i][j] =
        Objects.equals(a.label, b.label)
            ? a.weight
                * b.weight
                / (a.weight + b.weight)
                * VectorMath.squaredDistance(keys.get(i), keys.get(j))
            : Double.POSITIVE_INFINITY;
  }
}
