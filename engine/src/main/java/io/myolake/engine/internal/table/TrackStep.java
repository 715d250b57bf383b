package io.myolake.engine.internal.table;

import static io.myolake.engine.internal.batch.ColumnType.BOOLEAN;
import static io.myolake.engine.internal.batch.ColumnType.FLOAT;
import static io.myolake.engine.internal.batch.ColumnType.INT;
import static io.myolake.engine.internal.batch.ColumnType.LONG;
import static io.myolake.engine.internal.batch.ColumnType.TEXT;

import io.myolake.engine.internal.batch.Columns;
import io.myolake.engine.internal.batch.RowSink;
import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.engine.internal.batch.TableSpec.Partitioning;
import io.myolake.engine.internal.batch.TableSpec.Source;
import io.myolake.jobs.recording.Blocks;
import io.myolake.schemas.Modality;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.recipe.Recipe;
import io.myolake.signal.tracking.Fix;
import io.myolake.signal.tracking.Tracker;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The positions of radio beacons. */
public final class TrackStep implements Step {
  private static final Pattern STEP = Pattern.compile("\\d{1,3}");
  private static final Pattern OFFSET = Pattern.compile("-?\\d{1,9}");

  public static final TableSpec<StreamResult<Fix>> TRACKS =
      SharedColumns.<Fix>from(
              "of phases", row -> row.value().sample(), row -> row.timeOf(row.value().sample()))
          .optional(
              "emg_stream",
              TEXT,
              "The same beacon's EMG",
              row -> row.at().stream().attributes().get("emg-stream"))
          .optional(
              "emg_sample",
              LONG,
              "The number of its sample that was measured at that time",
              TrackStep::emgSample)
          .with(position(), StreamResult::value)
          .table(
              "tracks",
              Source.DERIVED_BY_RECIPE,
              Partitioning.SUBJECT_AND_DAY,
              "One row for each packet of a beacon whose phases fit a position");

  static final Declaration DECLARATION =
      new Declaration(
          "tracks",
          List.of(TRACKS),
          Set.of(Modality.PHASE),
          start -> new TrackStep(start.recipe()));

  private final Recipe recipe;
  private final Map<String, Tracker> trackers = new LinkedHashMap<>();

  private TrackStep(Recipe recipe) {
    this.recipe = recipe;
  }

  private static Columns<Fix> position() {
    Columns<Fix> columns = new Columns<>();
    List<String> axes = List.of("x", "y", "z");
    axes.forEach(
        axis ->
            columns.required(
                axis,
                FLOAT,
                "The position, in metres and the profile's axes",
                fix -> fix.position().get(axes.indexOf(axis))));
    axes.forEach(
        axis ->
            columns.required(
                "v" + axis,
                FLOAT,
                "The velocity, in metres a second",
                fix -> fix.velocity().get(axes.indexOf(axis))));
    axes.forEach(
        axis ->
            columns.optional(
                "s" + axis,
                FLOAT,
                "The estimated standard deviation of " + axis + ", in metres",
                fix -> fix.deviation().get(axes.indexOf(axis))));
    return columns
        .optional(
            "uncertainty_m",
            FLOAT,
            "The estimated RMS distance from the true position; null if the working antennas cannot bound it",
            fix -> uncertainty(fix.deviation()))
        .required(
            "coherence",
            FLOAT,
            "How well the phases fit the position, from 0.7 to 1",
            Fix::coherence)
        .required("antennas", INT, "How many had a phase", Fix::antennas)
        .required(
            "acquired",
            BOOLEAN,
            "Whether the beacon was found again here, so that its velocity takes about 0.1 s to settle",
            Fix::acquired);
  }

  /** The RMS distance that some deviations along the axes make. */
  public static double uncertainty(List<Double> deviations) {
    return Math.sqrt(deviations.stream().mapToDouble(each -> each * each).sum());
  }

  private static @Nullable Long emgSample(StreamResult<Fix> row) {
    Map<String, String> attributes = row.at().stream().attributes();
    String step = attributes.getOrDefault("emg-step", "");
    String offset = attributes.getOrDefault("emg-offset", "0");
    return STEP.matcher(step).matches() && OFFSET.matcher(offset).matches()
        ? row.value().sample() * Long.parseLong(step) + Long.parseLong(offset)
        : null;
  }

  @Override
  public Optional<String> add(StreamInfo stream) {
    try {
      Tracker.of(Blocks.signal(stream), recipe.tracking())
          .ifPresent(tracker -> trackers.put(stream.name(), tracker));
    } catch (IllegalArgumentException e) {
      return Optional.of(e.getMessage() + ". There is no track");
    }
    return stream.modality() == Modality.PHASE && !trackers.containsKey(stream.name())
        ? Optional.of(
            "Missing geometry, so there is no track: phases need the profile of their radio")
        : Optional.empty();
  }

  @Override
  public void accept(StreamContext at, long firstSample, double[][] values, RowSink rows) {
    Tracker tracker = trackers.get(at.stream().name());
    if (tracker != null) {
      tracker.accept(firstSample, values, fix -> rows.add(TRACKS, new StreamResult<>(at, fix)));
    }
  }

  @Override
  public void write(DataOutput out) throws IOException {
    for (Tracker tracker : trackers.values()) {
      tracker.write(out);
    }
  }

  @Override
  public void read(DataInput in) throws IOException {
    for (Tracker tracker : trackers.values()) {
      tracker.read(in);
    }
  }
}
