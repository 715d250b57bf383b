package io.myolake.cli.output;

import io.myolake.lakehouse.sql.Query;
import java.io.IOException;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One JSON object on each line. */
final class JsonLinesSink implements Query.Sink {
  private final Writer out;
  private final Set<String> keys = new LinkedHashSet<>();

  JsonLinesSink(Writer out) {
    this.out = out;
  }

  @Override
  public void columns(List<String> names) {
    for (String name : names) {
      // Two columns of one name would hide each other.
      String key = name;
      for (int copy = 1; !keys.add(key); copy++) {
        key = name + "_" + copy;
      }
    }
  }

  @Override
  public void row(List<@Nullable Object> values) throws IOException {
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    keys.forEach(key -> object.put(key, values.get(object.size())));
    out.write(Json.of(object));
    out.write('\n');
  }
}
