package io.myolake.lakehouse.sql;

import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.schema.TableSpecs;
import io.myolake.schemas.Micros;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;

/**
 * What the views have of each table.
 *
 * @param files plans them
 * @param rows a condition in SQL, since a file may hold other subjects too
 * @param tables those that are limited so; the others are whole
 * @param span plans the files of tables that are partitioned by day
 */
record ShownRows(Expression files, String rows, Set<LakeTable> tables, Expression span) {
  ShownRows(Expression files, String rows, Set<LakeTable> tables) {
    this(files, rows, tables, Expressions.alwaysTrue());
  }

  ShownRows(Expression files, String rows) {
    this(files, rows, having("subject"));
  }

  static ShownRows of(String study) {
    return new ShownRows(
        Expressions.equal("study", study), "study = " + Sql.literal(study), having("study"));
  }

  static Set<LakeTable> having(String column) {
    return Arrays.stream(LakeTable.values())
        .filter(
            table ->
                TableSpecs.of(table).columns().stream()
                    .anyMatch(each -> each.name().equals(column)))
        .collect(Collectors.toSet());
  }

  ShownRows in(LakeTable table) {
    return !tables.contains(table)
        ? ALL
        : TableSpecs.of(table).partitioning() == TableSpec.Partitioning.SUBJECT_AND_DAY
            ? new ShownRows(Expressions.and(files, span), rows, tables)
            : this;
  }

  ShownRows during(Instant since, Instant until) {
    return new ShownRows(
        files,
        rows,
        tables,
        Expressions.and(
            Expressions.greaterThanOrEqual("start_time", Micros.of(since)),
            Expressions.lessThanOrEqual("start_time", Micros.of(until))));
  }

  static final ShownRows ALL = new ShownRows(Expressions.alwaysTrue(), "true");

  static ShownRows of(Collection<Subject> subjects) {
    Expression files = Expressions.alwaysFalse();
    StringJoiner rows = new StringJoiner(" or ").setEmptyValue("false");
    for (Map.Entry<String, List<String>> study :
        subjects.stream()
            .collect(
                Collectors.groupingBy(
                    Subject::study, Collectors.mapping(Subject::name, Collectors.toList())))
            .entrySet()) {
      files =
          Expressions.or(
              files,
              Expressions.and(
                  Expressions.equal("study", study.getKey()),
                  Expressions.in("subject", study.getValue())));
      rows.add(
          "study = "
              + Sql.literal(study.getKey())
              + " and subject in "
              + study.getValue().stream()
                  .map(Sql::literal)
                  .collect(Collectors.joining(", ", "(", ")")));
    }
    return new ShownRows(files, rows.toString());
  }
}
