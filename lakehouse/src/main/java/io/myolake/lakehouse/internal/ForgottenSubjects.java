package io.myolake.lakehouse.internal;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.parquet.DataFileNames;
import java.util.Collection;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.iceberg.UpdateProperties;

/**
 * How the live job answers a withdrawal. Once a subject stands here, all their rows are committed,
 * and the job's latest checkpoint has nothing of them. It is a property of the table that is
 * committed last.
 */
public final class ForgottenSubjects {
  private static final String PREFIX = "myolake.forgotten.";

  private ForgottenSubjects() {}

  public static Predicate<Subject> of(Lake lake) {
    Map<String, String> properties = lake.table(LakeTable.TOTALS).properties();
    return subject -> properties.containsKey(PREFIX + DataFileNames.hash(subject.key()));
  }

  /** Takes their keys. */
  public static void add(Lake lake, Collection<String> subjects) {
    if (!subjects.isEmpty()) {
      UpdateProperties update = lake.table(LakeTable.TOTALS).updateProperties();
      subjects.forEach(key -> update.set(PREFIX + DataFileNames.hash(key), "true"));
      update.commit();
    }
  }
}
