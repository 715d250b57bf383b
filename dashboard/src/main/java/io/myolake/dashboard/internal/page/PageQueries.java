package io.myolake.dashboard.internal.page;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.sql.Digests;
import java.util.HashMap;
import java.util.Map;

/** The pages' SQL. Each stands in a resource, after a line such as {@code -- name: sessions}. */
final class PageQueries {

  private final Map<String, String> queries = new HashMap<>();

  PageQueries(String file) {
    for (String part : Resources.read("sql/" + file + ".sql").split("(?m)^-- name: ", -1)) {
      String[] lines = part.split("\\R", 2);
      queries.put(lines[0], lines.length == 2 ? lines[1] : "");
    }
  }

  String get(String name) {
    return requireNonNull(queries.get(name), name);
  }

  /** The one of this name, as the summary of a table. */
  Digests.Digest digest(String name, LakeTable table) {
    return new Digests.Digest(name, table, get(name));
  }
}
