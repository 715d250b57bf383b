package io.myolake.lakehouse.sql.internal;

import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.sql.Sql;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Statements as DuckDB's scanner parts them, so that what stands in a text, a quoted name or a
 * comment is never taken for anything else.
 */
public final class SqlText {
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?s)(?<skip>\\s++|--[^\\n\\r]*+)|[eE]'(?:[^'\\\\]++|\\\\.|'')*+'|'(?:[^']++|'')*+'|\"(?:[^\"]++|\"\")*+\"|\\$(?<tag>[\\p{L}_][\\p{L}\\d_]*+|)\\$.*?\\$\\k<tag>\\$|\\$?[\\p{L}\\d_][\\p{L}\\d_$]*+|.");

  private static final Set<String> QUERIES =
      Set.of(
          "select",
          "from",
          "with",
          "show",
          "describe",
          "summarize",
          "values",
          "table",
          "pivot",
          "unpivot",
          "(");

  private final String sql;
  private final List<Token> tokens = new ArrayList<>();

  private record Token(String text, int start, int end) {
    /** In lower case, and without quotes. */
    String name() {
      return text.toLowerCase(Locale.ROOT).replaceAll("^\"|\"$", "");
    }

    boolean is(String sign) {
      return text.equals(sign);
    }
  }

  public SqlText(String sql) {
    this.sql = sql;
    Matcher token = TOKEN.matcher(sql);
    for (int at = 0; at < sql.length() && token.find(at); ) {
      if (sql.startsWith("/*", at)) {
        at = endOfComment(at);
      } else {
        if (token.group("skip") == null) {
          tokens.add(new Token(token.group(), at, token.end()));
        }
        at = token.end();
      }
    }
  }

  /** Such comments nest. */
  private int endOfComment(int start) {
    int at = start;
    int depth = 0;
    do {
      int step = sql.startsWith("/*", at) ? 1 : sql.startsWith("*/", at) ? -1 : 0;
      depth += step;
      at += step == 0 ? 1 : 2;
    } while (depth > 0 && at < sql.length());
    return at;
  }

  private List<List<Token>> parts() {
    List<List<Token>> parts = new ArrayList<>(List.of(new ArrayList<>()));
    for (Token token : tokens) {
      if (token.is(";")) {
        parts.add(new ArrayList<>());
      } else {
        parts.get(parts.size() - 1).add(token);
      }
    }
    parts.removeIf(List::isEmpty);
    return parts;
  }

  /** Each without its semicolon, and without the comments round it. */
  public List<String> statements() {
    return parts().stream()
        .map(part -> sql.substring(part.get(0).start, part.get(part.size() - 1).end))
        .toList();
  }

  /** How many statements before the last give rows. */
  public long unshownResults() {
    List<List<Token>> parts = parts();
    return parts.stream()
        .limit(Math.max(0, parts.size() - 1))
        .filter(part -> QUERIES.contains(part.get(0).name()))
        .count();
  }

  /** Whether a word stands in it as a name. */
  public boolean names(String word) {
    return tokens.stream().anyMatch(token -> token.name().equals(word));
  }

  /** Whether it does so where a table is read. */
  public boolean reads(String table) {
    return IntStream.range(1, tokens.size())
        .anyMatch(
            i ->
                tokens.get(i).name().equals(table)
                    && Set.of("from", "join", ",", "table").contains(tokens.get(i - 1).name()));
  }

  /** The first name that is followed by [0]. */
  public Optional<String> indexedByZero() {
    return IntStream.range(0, tokens.size() - 3)
        .filter(
            i ->
                tokens.get(i).text.matches("[\\w\"].*")
                    && !tokens
                        .get(i)
                        .name()
                        .matches("select|in|and|or|then|else|array|values|when|where|by")
                    && tokens.get(i + 1).is("[")
                    && tokens.get(i + 2).is("0")
                    && tokens.get(i + 3).is("]"))
        .mapToObj(i -> tokens.get(i).text)
        .findFirst();
  }

  /**
   * The SQL with a constant in the place of each {@code ?}, {@code $1} and {@code $name}. As
   * constants, they also say which files need not be read.
   *
   * @param values by name, or by their number from 1
   * @throws IllegalArgumentException unless each has a value, and each value is used
   */
  public String with(Map<String, ? extends @Nullable Object> values) {
    StringBuilder bound = new StringBuilder();
    Set<String> unused = new TreeSet<>(values.keySet());
    int copied = 0;
    int place = 0;
    for (Token token : tokens) {
      if (token.is("?") || token.text.matches("\\$[\\p{L}\\d_]+")) {
        String name = token.is("?") ? String.valueOf(++place) : token.text.substring(1);
        if (!values.containsKey(name)) {
          throw new IllegalArgumentException(
              "Missing parameter "
                  + name
                  + ": "
                  + (values.isEmpty()
                      ? "none is given"
                      : "there are " + Found.list(new TreeSet<>(values.keySet()))));
        }
        unused.remove(name);
        bound
            .append(sql, copied, token.start)
            .append(" (")
            .append(constant(values.get(name)))
            .append(") ");
        copied = token.end;
      }
    }
    if (!unused.isEmpty()) {
      throw new IllegalArgumentException(
          "Invalid parameters " + Found.list(unused) + ": the query has no place for them");
    }
    return bound.append(sql, copied, sql.length()).toString();
  }

  private static String constant(@Nullable Object value) {
    if (value == null
        || value instanceof Boolean
        || value instanceof Integer
        || value instanceof Long
        || value instanceof BigInteger) {
      return String.valueOf(value);
    }
    if (value instanceof List<?> list) {
      return list.stream().map(SqlText::constant).collect(Collectors.joining(", ", "[", "]"));
    }
    if (value instanceof byte[] bytes) {
      return "unhex('" + HexFormat.of().formatHex(bytes) + "')";
    }
    return Sql.literal(value.toString())
        + (value instanceof Number
            ? "::double"
            : value instanceof Instant
                ? "::timestamptz"
                : value instanceof LocalDate ? "::date" : "");
  }
}
