package io.myolake.signal.correction;

import static java.util.Objects.requireNonNull;

import io.myolake.signal.Stored;
import io.myolake.signal.correction.internal.gesture.ActivityPattern;
import io.myolake.signal.correction.internal.gesture.FeatureSpace;
import io.myolake.signal.correction.internal.gesture.FeatureTransform;
import io.myolake.signal.correction.internal.key.LabelPolicy;
import io.myolake.signal.pose.Pose;
import io.myolake.signal.recipe.CorrectionMode;
import io.myolake.signal.recipe.Recipe;
import io.myolake.signal.window.FeatureWindow;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Corrects the windows of one stream of one recording, and learns from them for the windows that
 * follow. What it does to a window depends on earlier windows alone, unless its store is a {@link
 * WholeSessions}.
 */
public final class Corrector {

  private final Setup setup;
  private final CorrectionMode mode;
  private final int step;
  private final LabelGate gate;
  private final @Nullable Template template;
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
  private boolean sawLabel;

  /** The reference's setup at the last window, and why that does not suit this one. */
  private @Nullable Setup compared;

  private @Nullable String difference;

  /**
   * More on a {@link Correction}.
   *
   * @param confidence the balanced accuracy that a model is expected to gain, from 0 to 1; NaN if
   *     the features are left as they are
   * @param labels which it may use, as the recipe's correction-labels says
   * @param template the name and version of the one toward which it corrects, if any
   */
  public record Details(double confidence, String labels, @Nullable String template) {}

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
    this(setup, mode, stepSamples, LabelPolicy.ALL, null);
  }

  /**
   * Starts a stream as a recipe says: with its mode, its labels, and its template if that has the
   * modality.
   */
  public static Corrector of(Setup setup, Recipe recipe, int stepSamples) {
    return new Corrector(
        setup,
        recipe.correction(),
        stepSamples,
        recipe.correctionLabels(),
        Template.in(recipe)
            .filter(own -> own.setup().modality().equals(setup.modality()))
            .orElse(null));
  }

  private Corrector(
      Setup setup,
      CorrectionMode mode,
      int stepSamples,
      String labels,
      @Nullable Template template) {
    gate = new LabelGate(new LabelPolicy(labels));
    this.template = template;
    this.setup = setup;
    this.mode = mode;
    step = stepSamples;
    space = setup.obstacle() == null ? new FeatureSpace(setup) : null;
    cutter = space == null ? null : new PieceCutter(space, step, setup.rate());
  }

  /** Whether it corrects toward a template, and so needs a store that holds no other history. */
  public boolean hasTemplate() {
    return template != null;
  }

  /**
   * Names the recording, for a recipe that takes labels from some only. It is not part of the
   * state.
   */
  public void inRecording(String name) {
    gate.enter(name);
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
    return correctWithDetails(
        window, pose, store, (correction, details) -> corrections.accept(correction));
  }

  /**
   * Whether it was given the label of the window that it has last corrected, so that no score may
   * rest on that.
   */
  public boolean sawLabel() {
    return sawLabel;
  }

  /** As {@link #correct}, with more on each correction. */
  public Corrected correctWithDetails(
      FeatureWindow window,
      @Nullable Pose pose,
      Store store,
      BiConsumer<Correction, Details> corrections) {
    sawLabel = false;
    Wearing wearing = requireNonNull(this.wearing, "Cannot correct a stream that has not begun");
    long elapsed = lastSample < 0 ? step : window.firstSample() - lastSample;
    boolean begins = lastSample < 0;
    lastSample = window.firstSample();
    if (space == null || cutter == null) {
      return refuse(window, requireNonNull(setup.obstacle()), null, corrections);
    }
    WholeSessions whole = store instanceof WholeSessions own ? own : null;
    boolean learns = whole == null || !whole.isFitted();
    History history = history(store.get(), wearing, begins && learns);
    String conflict = conflict(history.setup());
    boolean isReference = history.isReference(wearing.session());
    if (conflict != null || (mode == CorrectionMode.NONE && !isReference)) {
      store.put(history);
      return refuse(window, String.valueOf(conflict), history.referenceSession(), corrections);
    }
    double seconds = elapsed / setup.rate();
    Position position = Position.of(window.position(), pose);
    if (whole != null && !learns) {
      WholeSession session = whole.session(wearing.session());
      FeatureWindow seen = isReference ? window : gate.pass(window, session.runs, begins);
      FitInForce inForce = session.advance(seconds, history.referenceSession());
      return apply(
          inForce, seen, new EncodedWindow(space, window, inForce.fit()), position, corrections);
    }

    SessionState session = history.session(wearing.session());
    if (session.advance(seconds)) {
      history.refit(session);
    }
    FeatureWindow seen = isReference ? window : gate.pass(window, session.runs, begins);
    EncodedWindow encoded = new EncodedWindow(space, window, session.fit());
    Corrected corrected =
        mode == CorrectionMode.NONE
            ? plain(window, null)
            : apply(
                new FitInForce(
                    session.fit(),
                    history.fits(),
                    session.remaining(),
                    session.slips(),
                    history.referenceSession()),
                seen,
                encoded,
                position,
                corrections);
    double[] vector = encoded.sound();
    PieceCutter.Piece piece = vector == null ? null : cutter.add(seen, vector, position);
    ActivityPattern pattern = piece == null ? null : history.learn(session, piece);
    if (whole != null) {
      whole.session(wearing.session()).gather(space, session, seconds, pattern);
    }
    store.put(history);
    return corrected;
  }

  private History history(@Nullable History stored, Wearing session, boolean joins) {
    if (stored == null) {
      return template == null ? new History(session, setup) : new History(session, template);
    }
    return joins ? stored.joinedBy(session, setup) : stored;
  }

  private Corrected apply(
      FitInForce inForce,
      FeatureWindow window,
      EncodedWindow encoded,
      Position position,
      BiConsumer<Correction, Details> corrections) {
    sawLabel = window.label() != null;
    if (inForce.number() != fit || lastSample >= endSample) {
      announced.clear();
      fit = inForce.number();
      endSample =
          Double.isInfinite(inForce.remaining())
              ? Long.MAX_VALUE
              : lastSample
                  + step * (long) Math.ceil(inForce.remaining() * setup.rate() / step + 1e-6);
    }
    return encoded.corrected(
        position,
        (key, rule) -> announce(key, rule, inForce.reference(), inForce.slips(), corrections));
  }

  @SuppressWarnings("ReferenceEquality") // Comparing their contents is what this saves.
  private @Nullable String conflict(Setup reference) {
    if (reference != compared) {
      compared = reference;
      difference = setup.conflict(reference);
    }
    return difference;
  }

  /** Leaves a window as it is, for a reason that holds for the rest of the recording. */
  private Corrected refuse(
      FeatureWindow window,
      String reason,
      @Nullable String reference,
      BiConsumer<Correction, Details> corrections) {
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
      BiConsumer<Correction, Details> corrections) {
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
            transform == null ? null : Correction.Parameters.of(transform, requireNonNull(space))),
        new Details(
            rule.confidence(), gate.policy.toString(), template == null ? null : template.name()));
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
