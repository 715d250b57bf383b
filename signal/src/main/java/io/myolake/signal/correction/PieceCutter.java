package io.myolake.signal.correction;

import io.myolake.signal.Doubles;
import io.myolake.signal.Stored;
import io.myolake.signal.correction.internal.gesture.ActivityPattern;
import io.myolake.signal.correction.internal.gesture.FeatureSpace;
import io.myolake.signal.correction.internal.gesture.VectorMath;
import io.myolake.signal.quality.Flag;
import io.myolake.signal.window.FeatureWindow;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a stream's windows into steady pieces of half a second.
 *
 * <p>Only the first seconds of an unbroken bout count. A long hold would otherwise teach the
 * correction to undo what happens in it, such as fatigue, and hours of rest would crowd out all
 * else.
 */
final class PieceCutter {
  private static final int BOUT_PIECES = 10;

  /** Windows that are closer together than this, in seconds, add nothing to a piece. */
  private static final double FINEST_STEP = 0.025;

  /** The most by which the logarithms of amplitudes may vary in a piece. */
  private static final double STEADY = 0.5;

  /** A label vouches for a piece that varies more. */
  private static final double LABELLED_STEADY = 0.7;

  /** A change of those logarithms from one piece to the next that begins a new bout. */
  private static final double NEW_BOUT = 0.35;

  /** The most by which the pose may change in a piece, in degrees. */
  private static final double STILL = 15;

  private final FeatureSpace space;
  private final long stride;
  private final int length;
  private final List<double[]> open = new ArrayList<>();
  private @Nullable String label;
  private Position position = Position.UNSTATED;
  private long next;
  private double[] previous = new double[0];
  private int bout;

  /** Steady windows that have one label and position. */
  static final class Piece {
    final List<double[]> windows;
    final double[] mean;
    final @Nullable String label;
    final Position position;

    private Piece(List<double[]> windows, @Nullable String label, Position position) {
      this.windows = List.copyOf(windows);
      this.label = label;
      this.position = position;
      mean = new double[windows.get(0).length];
      windows.forEach(window -> VectorMath.add(mean, 1.0 / windows.size(), window));
    }
  }

  PieceCutter(FeatureSpace space, int stepSamples, double rate) {
    this.space = space;
    stride = stepSamples * (long) Math.ceil(FINEST_STEP * rate / stepSamples);
    length = (int) Math.max(1, Math.round(ActivityPattern.SECONDS * rate / (double) stride));
  }

  /** Takes a window that has no dead channel, and gives the piece that it completes, if any. */
  @Nullable Piece add(FeatureWindow window, double[] vector, Position at) {
    if (window.firstSample() < next) {
      return null;
    }
    if (window.firstSample() > next
        || !Objects.equals(window.label(), label)
        || !at.isWithin(STILL, position)) {
      open.clear();
    }
    next = window.firstSample() + stride;
    Set<Flag> flags = window.flags();
    if (flags.contains(Flag.GAP)
        || flags.contains(Flag.MIXED_LABEL)
        || flags.contains(Flag.MIXED_POSITION)) {
      open.clear();
      return null;
    }
    if (open.isEmpty()) {
      if (!Objects.equals(window.label(), label)
          || !at.isWithin(PositionClusters.RADIUS, position)) {
        bout = 0;
      }
      label = window.label();
      position = at;
    }
    open.add(vector);
    return open.size() == length ? close() : null;
  }

  private @Nullable Piece close() {
    Piece piece = new Piece(open, label, position);
    open.clear();
    double variance = 0;
    for (double[] window : piece.windows) {
      double change = space.change(window, piece.mean);
      variance += change * change / length;
    }
    boolean continues = previous.length > 0 && space.change(previous, piece.mean) < NEW_BOUT;
    bout = continues ? Math.min(bout, BOUT_PIECES) + 1 : 1;
    previous = piece.mean;
    double most = piece.label == null ? STEADY : LABELLED_STEADY;
    return variance < most * most && bout <= BOUT_PIECES ? piece : null;
  }

  void write(DataOutput out) throws IOException {
    Stored.writeRows(out, open.toArray(double[][]::new));
    Stored.writeText(out, label);
    position.write(out);
    out.writeLong(next);
    Doubles.writeSized(out, previous);
    out.writeInt(bout);
  }

  void read(DataInput in) throws IOException {
    Collections.addAll(open, Stored.readRows(in));
    label = Stored.readText(in);
    position = Position.read(in);
    next = in.readLong();
    previous = Doubles.readSized(in);
    bout = in.readInt();
  }
}
