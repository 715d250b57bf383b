package io.myolake.lakehouse.dataset.internal;

import io.myolake.lakehouse.sql.Database;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Set;

/** Tells facts that are numbers from those that are text. */
public final class FactNumbers {
  /** How a cell says that it has no value. */
  private static final String NO_VALUE = "['na', 'n/a', 'nan', 'null', '#n/a']";

  private FactNumbers() {}

  /** Null for a text. A code such as 007 is one. */
  public static String number(String text) {
    return "if(regexp_full_match(%1$s, '[+-]?(0|[1-9]\\d*)?(\\.\\d*)?([eE][+-]?\\d+)?'), try_cast(%1$s as double), null)"
        .formatted(text);
  }

  /** Those of a relation's column facts whose every value is a number. */
  public static Set<String> in(Database database, String relation)
      throws IOException, SQLException {
    return Set.copyOf(
        database.texts(
            "select fact.key from (select distinct unnest(map_entries(facts)) as fact from %s) where not list_contains(%s, lower(fact.value)) group by 1 having bool_and(%s is not null)"
                .formatted(relation, NO_VALUE, number("fact.value"))));
  }
}
