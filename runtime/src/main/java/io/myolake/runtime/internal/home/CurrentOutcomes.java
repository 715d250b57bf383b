package io.myolake.runtime.internal.home;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.outcome.OutcomeRefresh;
import io.myolake.lakehouse.internal.study.ChangeLog;
import io.myolake.runtime.ProgressListener;
import io.myolake.schemas.RecordingId;
import io.myolake.training.internal.HealthRefresh;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Brings outcomes, the log of changes and the health of models up to date after a change of the
 * tables. That change stands whatever becomes of this, so a failure is only a warning.
 */
public final class CurrentOutcomes {
  private CurrentOutcomes() {}

  /** For all subjects. The caller has the turn to change the tables. */
  public static void keep(Lake lake, ProgressListener listener) {
    keep(lake, null, id -> false, listener);
  }

  /** The same for the subjects of some recordings, which are read again. */
  public static void renew(Lake lake, Collection<RecordingId> changed, ProgressListener listener) {
    keep(lake, subjects(changed), Set.copyOf(changed)::contains, listener);
  }

  /** The same for the subjects of some recordings, or for null all, once it has the turn. */
  public static void keep(
      HomeFolder home, @Nullable Collection<RecordingId> stored, ProgressListener listener)
      throws IOException {
    if (Lake.existsIn(home.lake())) {
      try (OpenLake tables = OpenLake.change(home, listener)) {
        keep(tables.lake(), stored == null ? null : subjects(stored), id -> false, listener);
      }
    }
  }

  private static List<Subject> subjects(Collection<RecordingId> recordings) {
    return recordings.stream().map(Subject::of).distinct().toList();
  }

  private static void keep(
      Lake lake,
      @Nullable List<Subject> subjects,
      Predicate<RecordingId> forced,
      ProgressListener listener) {
    try {
      if (subjects == null || !subjects.isEmpty()) {
        ChangeLog.update(lake, subjects, Set.of());
        new OutcomeRefresh(lake, listener::warn).forcing(forced).run(subjects);
        HealthRefresh.run(lake, subjects, listener::warn);
      }
    } catch (IOException | SQLException | UncheckedIOException e) {
      listener.warn(
          "Cannot bring outcomes up to date, so run outcomes refresh later. " + e.getMessage());
    }
  }
}
