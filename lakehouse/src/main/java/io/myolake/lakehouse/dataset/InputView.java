package io.myolake.lakehouse.dataset;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.sql.Sql;
import io.myolake.schemas.internal.InputName;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/**
 * The SQL that gives windows their inputs from earlier windows, other streams and the pose. The
 * engine's StreamPredictions gives the same live.
 */
final class InputView {
  private static final String RECORDING = "study, subject, session, recording";

  private InputView() {}

  /**
   * A relation like one of features, with two columns for each of a selection's inputs. It covers
   * the recordings of a relation of windows.
   */
  static String of(String features, String windows, Selection selection) {
    List<InputName> names =
        selection.features().stream().map(InputName::of).filter(name -> !name.isColumn()).toList();
    if (names.isEmpty()) {
      return features;
    }
    List<String> streams =
        names.stream().map(InputName::stream).filter(Objects::nonNull).distinct().toList();
    StringBuilder columns = new StringBuilder();
    for (InputName name : names) {
      for (String suffix : List.of("", Lake.CORRECTED)) {
        columns
            .append(", ")
            .append(value(name, suffix, streams))
            .append(" as ")
            .append(Sql.identifier(name + suffix));
      }
    }
    Function<String, String> rows =
        stream ->
            "(from %s semi join %s using (%s) where stream = %s and recipe = %s)"
                .formatted(
                    features,
                    windows,
                    RECORDING,
                    Sql.literal(stream),
                    Sql.literal(requireNonNull(selection.recipe())));
    StringBuilder joins = new StringBuilder();
    for (int i = 0; i < streams.size(); i++) {
      joins
          .append(
              " asof left join (select *, epoch_us(end_time) - %3$d as due, due + greatest(%4$d, epoch_us(end_time) - epoch_us(start_time)) as outdated from %2$s) s%1$d"
                  .formatted(
                      i,
                      rows.apply(streams.get(i)),
                      InputName.ROUNDING_MICROS,
                      InputName.FRESH_MICROS))
          .append(
              " on o.study = s%1$d.study and o.subject = s%1$d.subject and o.session = s%1$d.session and o.recording = s%1$d.recording and o.ended >= s%1$d.due"
                  .formatted(i));
    }
    return """
        (select o.* exclude (elevation, roll, height)%s
        from (select *, epoch_us(end_time) as ended, count(*) filter (list_contains(flags, 'gap')) over (partition by %s order by first_sample) as gaps from %s) o%s
        window run as (partition by o.study, o.subject, o.session, o.recording, o.gaps order by o.first_sample))"""
        .formatted(columns, RECORDING, rows.apply(requireNonNull(selection.stream())), joins);
  }

  private static String value(InputName name, String suffix, List<String> streams) {
    if (!name.isOwn()) {
      return name.isPose()
          ? "[o." + name.feature() + "]"
          : "case when o.ended < s%1$d.outdated then s%1$d.%2$s end"
              .formatted(streams.indexOf(name.stream()), Sql.identifier(name.feature()));
    }
    String column = "o." + Sql.identifier(name.feature() + suffix);
    String kept =
        name.without().isEmpty()
            ? column
            : "list_filter(%1$s, lambda v, i: not list_contains(%2$s, (i - 1) * %3$d // len(%1$s) + 1))"
                .formatted(column, name.without(), name.channels());
    return name.lag() == 0
        ? kept
        : "if(row_number() over run > %2$d, lag(%1$s, %2$d) over run, first_value(%1$s) over run)"
            .formatted(kept, name.lag());
  }
}
