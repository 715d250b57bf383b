package io.myolake.lakehouse.internal;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.parquet.DataFileNames;
import java.util.Collection;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.iceberg.UpdateProperties;

/**
 * How the live job answers a withdrawal or a mending. Once the answer stands here, all rows from
 * before it are committed, and the job's latest checkpoint has taken it into account. It is a
 * property of the table that is committed last.
 */
public final class JobAnswers {
  private static final String PREFIX = "myolake.forgotten.";

  private JobAnswers() {}

  /** Tests the key of a withdrawn subject, or {@code MendedNames.Name#answer}. */
  public static Predicate<String> of(Lake lake) {
    Map<String, String> properties = lake.table(LakeTable.TOTALS).properties();
    return key -> properties.containsKey(PREFIX + DataFileNames.hash(key));
  }

  /** Takes their keys. */
  public static void add(Lake lake, Collection<String> subjects) {
    if (!subjects.isEmpty()) {
      UpdateProperties update = lake.table(LakeTable.TOTALS).updateProperties();
      subjects.forEach(key -> update.set(PREFIX + DataFileNames.hash(key), "true"));
      update.commit();
    }
  }

  /** Removes answers that nobody will ask for again. */
  public static void remove(Lake lake, Collection<String> keys) {
    if (keys.stream().anyMatch(of(lake))) {
      UpdateProperties update = lake.table(LakeTable.TOTALS).updateProperties();
      keys.forEach(key -> update.remove(PREFIX + DataFileNames.hash(key)));
      update.commit();
    }
  }
}
