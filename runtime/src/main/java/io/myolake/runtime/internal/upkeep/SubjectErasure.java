package io.myolake.runtime.internal.upkeep;

import io.myolake.infra.EmbeddedKafka;
import io.myolake.infra.internal.KeptReports;
import io.myolake.infra.internal.WithdrawalNotices;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.upkeep.Withdrawal;
import io.myolake.runtime.ProgressListener;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.OpenLake;
import io.myolake.runtime.internal.pipeline.JobPause;
import io.myolake.settings.Clients;
import io.myolake.settings.Property;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Takes a subject out of everything in a home. */
public final class SubjectErasure {
  private SubjectErasure() {}

  /** What would go, together with what an earlier withdrawal of the subject has noted. */
  public static Withdrawal plan(HomeFolder home, Lake lake, Subject subject) throws IOException {
    List<String> elsewhere =
        new ArrayList<>(
            List.of(
                "The files that were run, copies of the home, and whatever was saved from sql or the live topic",
                "Agents' spools, and an outside broker until its retention has passed. Frames from them are refused"));
    if (!home.settings().is(Property.FLINK_SUBMIT)) {
      elsewhere.add(
          "The job's checkpoints and savepoints, until it has started again and Flink has dropped the older ones");
    }
    if (home.hasSpooledFrames()) {
      elsewhere.add(
          "The spool in "
              + home.folder()
              + ", if it has frames of this subject: upload it with agent, and withdraw again");
    }
    Withdrawal now = Withdrawal.plan(lake, subject, elsewhere);
    return Withdrawal.all(lake).stream()
        .filter(earlier -> earlier.subject().equals(subject))
        .findFirst()
        .map(earlier -> earlier.with(now))
        .orElse(now);
  }

  /** Each step may be done again, so one that is interrupted is finished by the next. */
  public static Withdrawal run(HomeFolder home, Subject subject, ProgressListener listener)
      throws IOException {
    if (LiveErasure.isPossible(home, listener)) {
      try (OpenLake tables = OpenLake.change(home, listener)) {
        plan(home, tables.lake(), subject).record(tables.lake());
        if (LiveErasure.run(home, tables.lake(), subject, listener)) {
          return erase(home, tables.lake(), subject);
        }
      }
    }
    Closeable standstill = JobPause.of(home, "withdraw", listener);
    try (standstill;
        OpenLake tables = OpenLake.change(home, listener)) {
      plan(home, tables.lake(), subject).record(tables.lake());
      // The job forgets the subject as it starts, and stores all that the broker has of the others.
      if (JobPause.storeBacklog(home, listener)) {
        Set<Subject> withdrawn = home.withdrawn();
        KeptReports.prepare(home.kafka(), id -> !withdrawn.contains(Subject.of(id)));
        EmbeddedKafka.erase(home.kafka());
      }
      if (!home.hasOwnBroker()) {
        tellAgents(home, Clients.kafka(home.settings()), listener);
      }
      return erase(home, tables.lake(), subject);
    } finally {
      listener.endProgress();
    }
  }

  private static Withdrawal erase(HomeFolder home, Lake lake, Subject subject) throws IOException {
    Withdrawal withdrawal = plan(home, lake, subject);
    withdrawal.record(lake);
    return withdrawal.erase(lake);
  }

  /** Lets running agents know who has been withdrawn. Their frames are refused in any case. */
  public static void tellAgents(
      HomeFolder home, Map<String, String> kafka, ProgressListener listener) {
    try {
      WithdrawalNotices.publish(
          kafka,
          home.withdrawn().stream()
              .collect(
                  Collectors.groupingBy(
                      Subject::study, Collectors.mapping(Subject::key, Collectors.toSet()))));
    } catch (IOException e) {
      listener.warn(
          e.getMessage() + ". Stop the agents of withdrawn subjects yourself, or start up again");
    }
  }
}
