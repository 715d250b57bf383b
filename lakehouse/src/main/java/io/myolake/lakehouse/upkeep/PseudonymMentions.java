package io.myolake.lakehouse.upkeep;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.internal.upkeep.SnapshotExpiry;
import io.myolake.lakehouse.sql.Sql;
import io.myolake.lakehouse.write.Change;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.types.Types;

/** A subject's pseudonym in rows that are not their own, such as those of datasets and exports. */
final class PseudonymMentions {
  private static final String STAND_IN = "'(withdrawn)'";
  private static final String TEXT = "'(?:[^']|'')*+'";

  /**
   * A subject who has no rows is as good as any other name here, so the condition keeps its
   * meaning.
   */
  private static final Pattern COMPARISON =
      Pattern.compile(
          "(?i)\\bsubject\"?\\s*(?:(?:==?|!=|<>)\\s*"
              + TEXT
              + "|(?:not\\s+)?in\\s*[(\\[](?:[\\s,]|"
              + TEXT
              + ")*+)");

  private static final List<LakeTable> TABLES =
      List.of(
          LakeTable.DATASETS,
          LakeTable.EXPORTS,
          LakeTable.MODELS,
          LakeTable.EVALUATIONS,
          LakeTable.PROMOTIONS,
          LakeTable.TEMPLATES);

  private final Lake lake;
  private final Subject subject;

  PseudonymMentions(Lake lake, Subject subject) {
    this.lake = lake;
    this.subject = subject;
  }

  /** Takes it out of the subjects of exports, and of the conditions of datasets. */
  void remove() throws IOException {
    for (LakeTable table : List.of(LakeTable.DATASETS, LakeTable.EXPORTS)) {
      Predicate<TableRow> changes = row -> !without(table, row).equals(row.row());
      Change change = new Change(lake, table);
      rows(table).stream().filter(changes).forEach(row -> change.add(without(table, row)));
      change.drop(Expressions.equal("study", subject.study()), List.of("*"), changes).commit();
      SnapshotExpiry.run(lake, table, Long.MAX_VALUE, Long.MAX_VALUE);
    }
  }

  /** The columns in which it then still stands, in users' own words. */
  Set<String> remaining() throws IOException {
    Pattern word =
        Pattern.compile(
            "(?<![\\p{L}\\p{N}])" + Pattern.quote(subject.name()) + "(?![\\p{L}\\p{N}])");
    Set<String> columns = new TreeSet<>();
    for (LakeTable table : TABLES) {
      for (TableRow row : rows(table)) {
        Record kept = without(table, row);
        for (Types.NestedField column : kept.struct().fields()) {
          if (!subject.name().equals(kept.getField("subject"))
              && !column.name().equals("gestures")
              && kept.getField(column.name()) instanceof String text
              && word.matcher(text.replace("''", "'")).find()) {
            columns.add(table + "." + column.name());
          }
        }
      }
    }
    return columns;
  }

  private List<TableRow> rows(LakeTable table) throws IOException {
    return lake.has(table)
        ? lake.rows(table, Expressions.equal("study", subject.study()))
        : List.of();
  }

  private Record without(LakeTable table, TableRow row) {
    if (table == LakeTable.EXPORTS) {
      return row.row()
          .copy(
              "subjects",
              row.list("subjects", String.class).stream()
                  .filter(name -> !name.equals(subject.name()))
                  .toList());
    }
    String condition = table == LakeTable.DATASETS ? row.optional("condition", String.class) : null;
    return condition == null
        ? row.row()
        : row.row()
            .copy(
                "condition",
                COMPARISON
                    .matcher(condition)
                    .replaceAll(
                        found ->
                            Matcher.quoteReplacement(
                                Pattern.compile(TEXT)
                                    .matcher(found.group())
                                    .replaceAll(
                                        text ->
                                            Matcher.quoteReplacement(
                                                text.group().equals(Sql.literal(subject.name()))
                                                    ? STAND_IN
                                                    : text.group())))));
  }
}
