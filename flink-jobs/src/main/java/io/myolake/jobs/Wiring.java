package io.myolake.jobs;

import io.myolake.lakehouse.LakeAddress;
import io.myolake.schemas.Topics;
import io.myolake.settings.Property;
import io.myolake.settings.Settings;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;

/**
 * What the live job is connected to. It travels with the job, secrets included.
 *
 * @param kafka the clients' settings
 * @param cluster the Kafka cluster's id and its generation; offsets mean nothing in another
 * @param liveFeatures whether the live topic has features
 */
public record Wiring(
    Map<String, String> kafka, String cluster, LakeAddress lake, boolean liveFeatures)
    implements Serializable {
  /** Copies the settings. */
  public Wiring {
    kafka = Map.copyOf(kafka);
  }

  /** As some settings say, for a Kafka whose own id is known. */
  public static Wiring of(
      Settings settings, Map<String, String> kafka, String clusterId, LakeAddress lake) {
    return new Wiring(
        kafka,
        Topics.cluster(clusterId, settings.whole(Property.KAFKA_GENERATION)),
        lake,
        settings.is(Property.LIVE_FEATURES));
  }

  Admin admin() {
    return Admin.create(new HashMap<String, Object>(kafka));
  }

  @Override
  public String toString() {
    return cluster + " to " + lake;
  }
}
