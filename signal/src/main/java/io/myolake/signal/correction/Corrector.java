package io.myolake.signal.correction;

import static java.util.Objects.requireNonNull;

import io.myolake.signal.Stored;
import io.myolake.signal.correction.internal.fit.SkipReasons;
import io.myolake.signal.correction.internal.gesture.FeatureSpace;
import io.myolake.signal.correction.internal.gesture.FeatureTransform;
import io.myolake.signal.correction.internal.gesture.RingRotation;
import io.myolake.signal.correction.internal.gesture.VectorMath;
import io.myolake.signal.pose.Pose;
import io.myolake.signal.recipe.CorrectionMode;
import io.myolake.signal.window.FeatureWindow;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Corrects the windows of one stream of one recording, and learns from them for the windows that
 * follow. What it does to a window depends on earlier windows alone.
 */
public final class Corrector {
  /** A ring stays corrected while at most one of this many channels is dead. */
  private static final int SPARE = 8;

  private final Setup setup;
  private final CorrectionMode mode;
  private final int step;
  private final @Nullable FeatureSpace space;
  private final @Nullable PieceCutter cutter;

  /** The ids of the corrections that are in force, by their rule's index or their reason. */
  private final Map<String, String> announced = new TreeMap<>();

  private String id = "";
  private @Nullable Wearing wearing;
  private long fit = -1;
  private long endSample;
  private long count;
  private long lastSample = -1;

  /** The reference's setup at the last window, and why that does not suit this one. */
  private @Nullable Setup compared;

  private @Nullable String difference;

  /** Holds a subject's history for this stream, device and placement between windows. */
  public interface Store {
    /** Null if none has been put. */
    @Nullable History get();

    /** Called after each change. */
    void put(History history);
  }

  /**
   * Starts a stream.
   *
   * @param mode with none, it corrects nothing, but a reference is still learned for later sessions
   */
  public Corrector(Setup setup, CorrectionMode mode, int stepSamples) {
    this.setup = setup;
    this.mode = mode;
    step = stepSamples;
    space = setup.obstacle() == null ? new FeatureSpace(setup) : null;
    cutter = space == null ? null : new PieceCutter(space, step, setup.rate());
  }

  /** Whether {@link #begin} has been called. */
  public boolean hasBegun() {
    return wearing != null;
  }

  /** Says, before the first window, what the ids of its corrections begin with, and whose it is. */
  public void begin(String prefix, Wearing session) {
    id = prefix;
    wearing = session;
  }

  /**
   * Corrects the next window.
   *
   * @param pose counts only if the window has no position
   * @param corrections takes each correction before the first window that gets it
   */
  public Corrected correct(
      FeatureWindow window, @Nullable Pose pose, Store store, Consumer<Correction> corrections) {
    Wearing wearing = requireNonNull(this.wearing, "Cannot correct a stream that has not begun");
    long elapsed = lastSample < 0 ? step : window.firstSample() - lastSample;
    boolean begins = lastSample < 0;
    lastSample = window.firstSample();
    if (space == null || cutter == null) {
      return refuse(window, requireNonNull(setup.obstacle()), null, corrections);
    }
    History stored = store.get();
    History history =
        stored == null
            ? new History(wearing, setup)
            : begins ? stored.joinedBy(wearing, setup) : stored;
    String conflict = conflict(history.setup());
    boolean isReference = history.referenceSession().equals(wearing.session());
    if (conflict != null || (mode == CorrectionMode.NONE && !isReference)) {
      store.put(history);
      return refuse(window, String.valueOf(conflict), history.referenceSession(), corrections);
    }
    SessionState session = history.session(wearing.session());
    if (session.advance((double) elapsed / setup.rate())) {
      history.refit(session);
    }
    Position position = Position.of(window.position(), pose);
    BitSet dead = space.deadChannels(window.values());
    boolean bridged =
        space.ring
            && SPARE * dead.cardinality() <= space.channels
            && session.fit().fallback().transform() != null;
    double[] vector = dead.isEmpty() || bridged ? space.encode(window.values(), dead) : null;
    Corrected corrected = plain(window, null);
    if (mode != CorrectionMode.NONE) {
      if (history.fits() != fit || lastSample >= endSample) {
        announced.clear();
        fit = history.fits();
        endSample =
            lastSample + step * (long) Math.ceil(session.remaining() * setup.rate() / step + 1e-6);
      }
      Announcer announcer =
          (key, rule) ->
              announce(key, rule, history.referenceSession(), session.slips(), corrections);
      if (vector == null) {
        String reason =
            dead.isEmpty() ? SkipReasons.ALL_FLAT : SkipReasons.flat(space, dead.nextSetBit(0));
        corrected =
            plain(
                window,
                announcer.idOf(
                    reason, PositionRule.unchanged(null, reason, Correction.Evidence.NONE)));
      } else {
        corrected = apply(space, session.fit(), window, vector, dead, position, announcer);
      }
    }
    PieceCutter.Piece piece =
        vector == null || !dead.isEmpty() ? null : cutter.add(window, vector, position);
    if (piece != null) {
      history.learn(session, piece);
    }
    store.put(history);
    return corrected;
  }

  @SuppressWarnings("ReferenceEquality") // Comparing their contents is what this saves.
  private @Nullable String conflict(Setup reference) {
    if (reference != compared) {
      compared = reference;
      difference = setup.conflict(reference);
    }
    return difference;
  }

  private interface Announcer {
    String idOf(String key, PositionRule rule);
  }

  private static Corrected apply(
      FeatureSpace space,
      SessionFit fit,
      FeatureWindow window,
      double[] vector,
      BitSet dead,
      Position position,
      Announcer announcer) {
    double[] shares = fit.shares(position);
    int largest = VectorMath.largest(shares);
    String main = announcer.idOf(Integer.toString(largest), fit.rules().get(largest));
    Map<String, Float> blend = new TreeMap<>();
    double[] sum = new double[vector.length];
    boolean changed = false;
    for (int i = 0; i < shares.length; i++) {
      if (shares[i] > 0) {
        PositionRule rule = fit.rules().get(i);
        FeatureTransform transform = rule.transform();
        blend.put(
            i == largest ? main : announcer.idOf(Integer.toString(i), rule), (float) shares[i]);
        VectorMath.add(sum, shares[i], transform == null ? vector : transform.apply(vector));
        changed |= transform != null;
      }
    }
    FeatureTransform leading = fit.rules().get(largest).transform();
    return changed
        ? new Corrected(
            space.decode(
                sum, window.values(), dead, leading == null ? RingRotation.NONE : leading.turn),
            main,
            blend.size() > 1 ? blend : Map.of())
        : plain(window, main);
  }

  /** Leaves a window as it is, for a reason that holds for the rest of the recording. */
  private Corrected refuse(
      FeatureWindow window,
      String reason,
      @Nullable String reference,
      Consumer<Correction> corrections) {
    if (mode == CorrectionMode.NONE) {
      return plain(window, null);
    }
    if (endSample != Long.MAX_VALUE) {
      announced.clear();
      endSample = Long.MAX_VALUE;
    }
    return plain(
        window,
        announce(
            reason,
            PositionRule.unchanged(null, reason, Correction.Evidence.NONE),
            reference,
            0,
            corrections));
  }

  private static Corrected plain(FeatureWindow window, @Nullable String correction) {
    return new Corrected(window.values(), correction, Map.of());
  }

  private String announce(
      String key,
      PositionRule rule,
      @Nullable String reference,
      int slips,
      Consumer<Correction> corrections) {
    String known = announced.get(key);
    if (known != null) {
      return known;
    }
    String next = id + "-" + count++;
    announced.put(key, next);
    FeatureTransform transform = rule.transform();
    corrections.accept(
        new Correction(
            next,
            reference,
            lastSample,
            endSample,
            rule.position(),
            rule.method(),
            rule.reason(),
            rule.evidence().withSlips(slips),
            transform == null ? null : Correction.Parameters.of(transform, requireNonNull(space))));
    return next;
  }

  /** Writes the state. Whoever stores it gives it a version. */
  public void write(DataOutput out) throws IOException {
    out.writeUTF(id);
    Stored.writeOptional(out, wearing, Wearing::write);
    out.writeLong(fit);
    out.writeLong(endSample);
    out.writeLong(count);
    out.writeLong(lastSample);
    out.writeInt(announced.size());
    for (Map.Entry<String, String> entry : announced.entrySet()) {
      out.writeUTF(entry.getKey());
      out.writeUTF(entry.getValue());
    }
    if (cutter != null) {
      cutter.write(out);
    }
  }

  /** Takes on the state written by a corrector that was made with the same arguments. */
  public void read(DataInput in) throws IOException {
    id = in.readUTF();
    wearing = Stored.readOptional(in, Wearing::read);
    fit = in.readLong();
    endSample = in.readLong();
    count = in.readLong();
    lastSample = in.readLong();
    for (int entries = in.readInt(); entries > 0; entries--) {
      announced.put(in.readUTF(), in.readUTF());
    }
    if (cutter != null) {
      cutter.read(in);
    }
  }
}
