package io.myolake.signal.correction.internal.gesture;

import io.myolake.signal.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * The patterns that a session remembers. They fade as new ones come, and not while nothing happens.
 */
public final class PatternMemory {
  private static final int PATTERNS = 32;

  /** After this many new pieces, a pattern's weight has fallen by a factor of e. */
  public static final int SPAN = 600;

  private static final double FADED = 0.05;

  /** How many of the latest pieces are also kept as they are, to notice a slip. */
  private static final int RECENT = 32;

  private final Deque<ActivityPattern> recent = new ArrayDeque<>();
  private List<ActivityPattern> patterns = new ArrayList<>();
  private int fresh;

  public void add(ActivityPattern piece) {
    patterns.add(piece);
    fresh++;
    recent.addLast(piece);
    if (recent.size() > RECENT) {
      recent.removeFirst();
    }
  }

  /**
   * Fades and merges the patterns, and gives the number of pieces that were added since the last
   * call.
   */
  public int settle(FeatureSpace space) {
    int added = fresh;
    double factor = Math.exp((double) -added / SPAN);
    List<ActivityPattern> kept = new ArrayList<>();
    for (int i = 0; i < patterns.size(); i++) {
      ActivityPattern pattern =
          i < patterns.size() - added ? patterns.get(i).scaled(factor) : patterns.get(i);
      if (pattern.weight > FADED) {
        kept.add(pattern);
      }
    }
    patterns = PatternMerger.reduce(space, kept, PATTERNS, new double[0][]);
    fresh = 0;
    return added;
  }

  public List<ActivityPattern> patterns() {
    return patterns;
  }

  /** The latest pieces, oldest first. */
  public List<ActivityPattern> recent() {
    return List.copyOf(recent);
  }

  /** Forgets all but some of the latest pieces. */
  public void restart(List<ActivityPattern> pieces) {
    patterns = new ArrayList<>(pieces);
    recent.clear();
    recent.addAll(pieces);
  }

  public void write(DataOutput out) throws IOException {
    Stored.writeAll(out, patterns, ActivityPattern::write);
    Stored.writeAll(out, recent, ActivityPattern::write);
    out.writeInt(fresh);
  }

  public void read(DataInput in) throws IOException {
    patterns = Stored.readAll(in, ActivityPattern::read);
    recent.addAll(Stored.readAll(in, ActivityPattern::read));
    fresh = in.readInt();
  }
}
