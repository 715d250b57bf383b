package io.myolake.engine.internal.table;

import static io.myolake.engine.internal.batch.ColumnType.BOOLEAN;
import static io.myolake.engine.internal.batch.ColumnType.FLOAT;
import static io.myolake.engine.internal.batch.ColumnType.TEXT;
import static io.myolake.engine.internal.batch.ColumnType.TIME;
import static io.myolake.engine.internal.batch.ColumnType.listOf;

import io.myolake.engine.internal.batch.RowSink;
import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.engine.internal.batch.TableSpec.Partitioning;
import io.myolake.engine.internal.batch.TableSpec.Source;
import io.myolake.jobs.recording.Blocks;
import io.myolake.schemas.Modality;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.internal.MotionUnits;
import io.myolake.signal.internal.tremor.Tremor;
import io.myolake.signal.internal.tremor.TremorMeter;
import io.myolake.signal.quality.Flag;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Tremor in gyroscopes, accelerometers and EMG, if the recipe asks for it. */
public final class TremorStep implements Step {
  public static final TableSpec<StreamResult<Tremor>> TREMOR =
      SharedColumns.<Tremor>from(
              "at its start",
              row -> row.value().firstSample(),
              row -> row.timeOf(row.value().firstSample()))
          .required(
              "end_time",
              TIME,
              "The time just after its last sample",
              row -> row.timeOf(row.value().endSample()))
          .required(
              "modality",
              TEXT,
              "gyro, accel, emg or emg-envelope",
              row -> row.at().stream().modality().toString())
          .optional(
              "unit",
              TEXT,
              "The powers are in its square: deg/s for a gyroscope, m/s2 for an accelerometer of a known unit, else the stream's",
              row -> row.value().unit())
          .optional(
              "peak_hz",
              FLOAT,
              "The strongest frequency from 1 to 25 Hz",
              row -> row.value().peakHertz())
          .optional(
              "low_power",
              FLOAT,
              "The power from 0.5 up to 3 Hz, which is that of voluntary movement",
              row -> row.value().lowPower())
          .optional(
              "tremor_power",
              FLOAT,
              "The power of 1.25 Hz round the strongest frequency from 3 to 7 Hz",
              row -> row.value().tremorPower())
          .optional(
              "at_rest",
              BOOLEAN,
              "Whether low_power is at most 50 (deg/s)²; null but for a gyroscope",
              row -> row.value().atRest())
          .optional(
              "rest_tremor",
              BOOLEAN,
              "Whether it is at rest with peak_hz from 3 to 7; null likewise",
              row -> row.value().isRestTremor())
          .required(
              "missing_percent",
              FLOAT,
              "How many of its values are missing. If a channel lacks over a tenth, its figures are null",
              row -> 100 * row.value().missing())
          .required(
              "flags",
              listOf(TEXT),
              "gap if a value is missing; undefined if peak_hz is null",
              row -> flags(row.value()))
          .table(
              "tremor",
              Source.DERIVED_BY_RECIPE,
              Partitioning.SUBJECT_AND_DAY,
              "One row for each 4 s of a gyroscope, an accelerometer or EMG, under a recipe with tremor");

  static final Declaration DECLARATION =
      new Declaration(
          "tremor", List.of(TREMOR), Set.of(), start -> new TremorStep(start.recipe().tremor()));

  private final boolean wanted;
  private final Map<String, TremorMeter> meters = new LinkedHashMap<>();

  private TremorStep(boolean wanted) {
    this.wanted = wanted;
  }

  private static List<String> flags(Tremor window) {
    return Stream.of(Flag.GAP, Flag.UNDEFINED)
        .filter(flag -> flag == Flag.GAP ? window.missing() > 0 : Double.isNaN(window.peakHertz()))
        .map(Flag::toString)
        .toList();
  }

  @Override
  public Optional<String> add(StreamInfo stream) {
    try {
      if (wanted) {
        TremorMeter.of(
                Blocks.signal(stream),
                stream.modality() == Modality.GYRO
                    ? MotionUnits.radiansASecond(stream.unit())
                    : MotionUnits.metresASecondSquared(stream.unit()))
            .ifPresent(meter -> meters.put(stream.name(), meter));
      }
      return Optional.empty();
    } catch (IllegalArgumentException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  @Override
  public void accept(StreamContext at, long firstSample, double[][] values, RowSink rows) {
    TremorMeter meter = meters.get(at.stream().name());
    if (meter != null) {
      meter.accept(firstSample, values, window -> rows.add(TREMOR, new StreamResult<>(at, window)));
    }
  }

  @Override
  public void write(DataOutput out) throws IOException {
    for (TremorMeter meter : meters.values()) {
      meter.write(out);
    }
  }

  @Override
  public void read(DataInput in) throws IOException {
    for (TremorMeter meter : meters.values()) {
      meter.read(in);
    }
  }
}
