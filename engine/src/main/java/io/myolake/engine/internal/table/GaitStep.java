package io.myolake.engine.internal.table;

import static io.myolake.engine.internal.batch.ColumnType.FLOAT;
import static io.myolake.engine.internal.batch.ColumnType.INT;
import static io.myolake.engine.internal.batch.ColumnType.TEXT;
import static io.myolake.engine.internal.batch.ColumnType.TIME;
import static io.myolake.engine.internal.batch.ColumnType.listOf;

import io.myolake.engine.internal.batch.Columns;
import io.myolake.engine.internal.batch.RowSink;
import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.engine.internal.batch.TableSpec.Partitioning;
import io.myolake.engine.internal.batch.TableSpec.Source;
import io.myolake.jobs.recording.Blocks;
import io.myolake.schemas.Micros;
import io.myolake.schemas.Modality;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.gait.Bout;
import io.myolake.signal.gait.Climb;
import io.myolake.signal.gait.Gait;
import io.myolake.signal.gait.GaitFlag;
import io.myolake.signal.gait.Moment;
import io.myolake.signal.gait.Mount;
import io.myolake.signal.gait.Outcomes;
import io.myolake.signal.gait.Stride;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/** Strides, walking bouts and changes of height. */
public final class GaitStep implements Step {
  /** In metres a second. */
  private static final double SLOWEST_LIFT = 0.55;

  public static final TableSpec<StreamResult<Stride>> STRIDES =
      from("nearest to its first heel strike", Stride::start)
          .required(
              "end_time", TIME, "The time of the next heel strike", row -> time(row.value().end()))
          .required("foot", TEXT, "left or right", row -> row.value().foot().toString())
          .required(
              "stride_s",
              FLOAT,
              "From heel strike to heel strike, in seconds",
              row -> row.value().seconds())
          .required("stance_s", FLOAT, "From heel strike to toe off", row -> row.value().stance())
          .required(
              "swing_s",
              FLOAT,
              "From toe off to the next heel strike",
              row -> row.value().seconds() - row.value().stance())
          .required(
              "stance_percent",
              FLOAT,
              "The stance, in per cent of the stride",
              row -> 100 * row.value().stance() / row.value().seconds())
          .optional(
              "double_support_s",
              FLOAT,
              "The time in it with both feet on the ground, of both phases together; null without the other foot",
              row -> row.value().doubleSupport())
          .optional(
              "step_s",
              FLOAT,
              "From the other foot's heel strike to its end; null likewise",
              row -> row.value().step())
          .required(
              "missing_percent",
              FLOAT,
              "How much of it was lost, and bridged",
              row -> 100 * row.value().missing())
          .required(
              "flags",
              listOf(TEXT),
              "gap, irregular, dead-sensor or one-foot",
              row -> names(row.value().flags()))
          .table(
              "strides",
              Source.DERIVED_BY_RECIPE,
              Partitioning.SUBJECT_AND_DAY,
              "One row for each stride of a foot, from heel strike to heel strike");

  public static final TableSpec<StreamResult<Bout>> BOUTS =
      span(Bout::start, Bout::end)
          .required(
              "kind",
              TEXT,
              "walking; moving, for activity of a leg without a rhythm; or no-strides, for 10 s or more in which an insole shows none",
              row -> row.value().kind().toString())
          .required(
              "modality",
              TEXT,
              "What it was found in: foot-force or accel",
              row -> row.at().stream().modality().toString())
          .optional(
              "foot",
              TEXT,
              "left or right, if it is of one insole alone",
              row -> Objects.toString(row.value().foot(), null))
          .required(
              "strides",
              INT,
              "Those of both feet for insoles, and the regular ones of one leg for an accelerometer",
              row -> row.value().strides())
          .optional(
              "stride_s",
              FLOAT,
              "The mean of the regular strides; null unless it is walking",
              row -> row.value().stride())
          .optional(
              "cadence",
              FLOAT,
              "Steps a minute, at that stride time",
              row -> 120 / row.value().stride())
          .optional(
              "variability_percent",
              FLOAT,
              "The standard deviation of the regular strides without the flag gap, over their mean",
              row -> row.value().variability())
          .optional(
              "swing_asymmetry_percent",
              FLOAT,
              "Of those, the left mean swing time less the right, over the mean of both; null without both feet",
              row -> row.value().swingAsymmetry())
          .optional(
              "step_asymmetry_percent",
              FLOAT,
              "The same for step time",
              row -> row.value().stepAsymmetry())
          .required(
              "flags",
              listOf(TEXT),
              "still, dead-sensor or gap says why there are no strides; others are dead-sensor, one-foot, place-unknown and cut",
              row -> names(row.value().flags()))
          .table(
              "bouts",
              Source.DERIVED_BY_RECIPE,
              Partitioning.SUBJECT,
              "One row for each walking bout that a pair of insoles or an accelerometer shows, and for each span without strides");

  public static final TableSpec<StreamResult<Climb>> CLIMBS =
      span(Climb::start, Climb::end)
          .required(
              "height_m",
              FLOAT,
              "The change of height in metres; negative for a descent",
              row -> row.value().metres())
          .required(
              "means",
              TEXT,
              "A guess from its speed alone: lift from 0.55 m/s, else stairs",
              row -> means(row.value().metres(), seconds(row.value().start(), row.value().end())))
          .table(
              "climbs",
              Source.DERIVED_BY_RECIPE,
              Partitioning.SUBJECT,
              "One row for each change of height that a stream of air pressure shows");

  static final Declaration DECLARATION =
      new Declaration(
          "gait", List.of(STRIDES, BOUTS, CLIMBS), Set.of(Modality.FOOT_FORCE), GaitStep::new);

  private final Start start;
  private final Gait gait;

  private GaitStep(Start start) {
    this.start = start;
    gait = new Gait(start.recipe().gait());
  }

  private static <T> Columns<StreamResult<T>> from(String which, Function<T, Moment> start) {
    return SharedColumns.from(
        which, row -> start.apply(row.value()).rounded(), row -> time(start.apply(row.value())));
  }

  private static <T> Columns<StreamResult<T>> span(
      Function<T, Moment> start, Function<T, Moment> end) {
    return from("at its start", start)
        .required("end_time", TIME, "When it ended", row -> time(end.apply(row.value())))
        .required(
            "duration_s",
            FLOAT,
            "Its length, in seconds",
            row -> seconds(start.apply(row.value()), end.apply(row.value())));
  }

  private static Instant time(Moment moment) {
    return Micros.toInstant(moment.micros());
  }

  private static double seconds(Moment start, Moment end) {
    return Micros.secondsBetween(time(start), time(end));
  }

  private static List<String> names(Set<GaitFlag> flags) {
    return SharedColumns.names(new TreeSet<>(flags));
  }

  /** How a height was probably changed. */
  public static String means(double metres, double seconds) {
    return Math.abs(metres) >= SLOWEST_LIFT * seconds ? "lift" : "stairs";
  }

  @Override
  public Optional<String> add(StreamInfo stream) {
    return gait.add(
        Blocks.signal(stream),
        new Mount(stream.name(), stream.channels(), start.placement(), start.device()));
  }

  @Override
  public void accept(StreamContext at, long firstSample, double[][] values, RowSink rows) {
    gait.accept(
        at.stream().name(),
        firstSample,
        values,
        sample -> Micros.of(at.clock().timeOf(sample)),
        new ToRows(name -> at, rows));
  }

  @Override
  public void endFrame(Function<String, StreamContext> streams, RowSink rows) {
    gait.advance(new ToRows(streams, rows));
  }

  @Override
  public void finish(Function<String, StreamContext> streams, RowSink rows) {
    gait.finish(new ToRows(streams, rows));
  }

  private record ToRows(Function<String, StreamContext> streams, RowSink rows) implements Outcomes {
    @Override
    public void stride(String stream, Stride stride) {
      rows.add(STRIDES, new StreamResult<>(streams.apply(stream), stride));
    }

    @Override
    public void bout(String stream, Bout bout) {
      rows.add(BOUTS, new StreamResult<>(streams.apply(stream), bout));
    }

    @Override
    public void climb(String stream, Climb climb) {
      rows.add(CLIMBS, new StreamResult<>(streams.apply(stream), climb));
    }
  }

  @Override
  public void write(DataOutput out) throws IOException {
    gait.write(out);
  }

  @Override
  public void read(DataInput in) throws IOException {
    gait.read(in);
  }
}
