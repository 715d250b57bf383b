package io.myolake.lakehouse.write;

import io.myolake.engine.internal.batch.Batch;
import io.myolake.engine.internal.batch.TableSpec;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The rows of one table that are not in a file yet, in a batch for each subject. */
final class WaitingRows {
  private final Map<List<@Nullable String>, Group> groups = new HashMap<>();

  /** Rows mostly come in runs of one subject. */
  private @Nullable Group latest;

  /**
   * One subject's rows.
   *
   * @param owner their study and subject
   * @param note for the names of their files
   */
  record Group(List<@Nullable String> owner, Batch batch, String note) {}

  /** The group of a row, whose first two columns are its study and its subject. */
  <R> Group groupOf(TableSpec<R> table, R row, @Nullable Origin origin) {
    String study = (String) table.columns().get(0).value().of(row);
    String subject = (String) table.columns().get(1).value().of(row);
    if (latest == null
        || !Objects.equals(subject, latest.owner.get(1))
        || !Objects.equals(study, latest.owner.get(0))) {
      latest =
          groups.computeIfAbsent(
              Arrays.asList(study, subject),
              owner ->
                  new Group(owner, new Batch(table), origin == null ? "" : FileName.from(origin)));
    }
    return latest;
  }

  List<Group> groups() {
    return List.copyOf(groups.values());
  }

  /** Takes some groups out, and gives the memory that they take. */
  long remove(List<Group> some) {
    latest = null;
    some.forEach(group -> groups.remove(group.owner));
    return bytes(some);
  }

  static long bytes(List<Group> some) {
    return some.stream().mapToLong(group -> group.batch.bytes()).sum();
  }
}
