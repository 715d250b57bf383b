package io.myolake.runtime.internal.upkeep;

import io.myolake.infra.internal.BrokerPurge;
import io.myolake.infra.internal.StateLayout;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.Subject;
import io.myolake.runtime.ProgressListener;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.ServiceNotice;
import io.myolake.runtime.internal.pipeline.Pipeline;
import io.myolake.settings.Clients;
import io.myolake.settings.Property;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Takes a withdrawn subject out of a running service's job and broker, while all others go on. */
final class LiveErasure {

  private LiveErasure() {}

  /**
   * The withdrawal must have been recorded. It is false if that cannot be done, or if the service
   * has stopped meanwhile.
   */
  static boolean run(HomeFolder home, Lake lake, Subject subject, ProgressListener listener)
      throws IOException {
    String posting = ServiceNotice.posting(home);
    Map<String, String> kafka = ServiceNotice.find(home).map(ServiceNotice::kafka).orElse(Map.of());
    if (kafka.isEmpty()) {
      return false;
    }
    Pipeline.Check serving =
        () -> {
          if (ServiceNotice.find(home).isEmpty() || !ServiceNotice.posting(home).equals(posting)) {
            throw new IOException("up has stopped");
          }
        };
    try {
      SubjectErasure.tellAgents(home, kafka, listener);
      JobAnswer.await(home, lake, List.of(subject.key()));
      serving.run();
      if (home.hasOwnBroker()) {
        Set<Subject> withdrawn = home.withdrawn();
        BrokerPurge.run(
            home.kafka(), kafka, id -> !withdrawn.contains(Subject.of(id)), left -> serving.run());
      }
      if (!new StateLayout(StateLayout.path(home.state().toString())).deleteAllButNewest()) {
        throw new IOException("the job's checkpoints share files with older ones");
      }
      return true;
    } catch (IOException e) {
      listener.warn(
          "Cannot withdraw beside the running job ("
              + e.getMessage()
              + "), so the job is stopped for it");
      return false;
    }
  }

  /**
   * RocksDB keeps what is deleted in its files, and a job that something else runs may be of any
   * version.
   */
  static boolean isPossible(HomeFolder home, ProgressListener listener) throws IOException {
    return home.settings().is(Property.FLINK_SUBMIT)
        && Clients.flink(home.settings())
            .getOrDefault("state.backend.type", "hashmap")
            .equals("hashmap")
        && ServiceNotice.awaitServing(home, listener).isPresent();
  }
}
