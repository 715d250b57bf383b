package io.myolake.lakehouse.sql;

import java.util.Collection;
import java.util.stream.Collectors;

/** Puts users' text into SQL, where it stays text. */
public final class Sql {
  private Sql() {}

  /** A text as a value. */
  public static String literal(String text) {
    return ("'" + text.replace("'", "''") + "'").replace("\0", "' || chr(0) || '");
  }

  /** Texts as a list. */
  public static String list(Collection<String> texts) {
    return texts.stream().map(Sql::literal).collect(Collectors.joining(", ", "[", "]::varchar[]"));
  }

  /** A text as the name of a column. */
  public static String identifier(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }
}
