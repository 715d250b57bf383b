package io.myolake.infra.internal;

import io.myolake.schemas.Topics;
import io.myolake.schemas.internal.WithdrawalTopic;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AccessControlEntryFilter;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.errors.ClusterAuthorizationException;
import org.apache.kafka.common.errors.SecurityDisabledException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourcePatternFilter;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.common.serialization.StringSerializer;

/** Writes each study's {@link WithdrawalTopic}, and lets the study's agents read it. */
public final class WithdrawalNotices {
  private WithdrawalNotices() {}

  /** The right of an agent's principal to read a study's notices. */
  public static AclBinding right(String principal, String study) {
    return new AclBinding(
        new ResourcePattern(ResourceType.TOPIC, WithdrawalTopic.name(study), PatternType.LITERAL),
        new AccessControlEntry(principal, "*", AclOperation.READ, AclPermissionType.ALLOW));
  }

  /**
   * It may be done again: the topic keeps one message for each subject.
   *
   * @param subjects from a study to the keys of its withdrawn subjects
   */
  public static void publish(Map<String, String> kafka, Map<String, Set<String>> subjects)
      throws IOException {
    if (subjects.isEmpty()) {
      return;
    }
    Map<String, Object> settings = new HashMap<>(kafka);
    // A new partition may refuse the first batch and take the second.
    settings.put(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, 1);
    try (Admin admin = Admin.create(settings);
        Producer<String, String> producer =
            new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
      List<Future<?>> sent = new ArrayList<>();
      for (Map.Entry<String, Set<String>> study : subjects.entrySet()) {
        String topic = WithdrawalTopic.name(study.getKey());
        create(admin, topic);
        grant(admin, study.getKey());
        for (String subject : study.getValue()) {
          sent.add(
              producer.send(
                  new ProducerRecord<>(
                      topic, 0, WithdrawalTopic.key(subject), WithdrawalTopic.VALUE)));
        }
      }
      for (Future<?> each : sent) {
        each.get();
      }
    } catch (ExecutionException | KafkaException e) {
      throw new IOException(
          "Cannot tell the agents who has been withdrawn: "
              + Objects.requireNonNullElse(e.getCause(), e).getMessage(),
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException(
          "Cannot tell the agents who has been withdrawn: interrupted");
    }
  }

  private static void create(Admin admin, String topic)
      throws ExecutionException, InterruptedException {
    NewTopic wanted =
        new NewTopic(topic, Optional.of(1), Optional.empty())
            .configs(
                Map.of("cleanup.policy", "compact", "message.timestamp.type", "LogAppendTime"));
    try {
      admin.createTopics(List.of(wanted)).all().get();
    } catch (ExecutionException e) {
      if (!(e.getCause() instanceof TopicExistsException)) {
        throw e;
      }
    }
  }

  /** Agents that release 0.1.0 has enrolled may only write. */
  private static void grant(Admin admin, String study)
      throws ExecutionException, InterruptedException {
    AclBindingFilter writers =
        new AclBindingFilter(
            new ResourcePatternFilter(
                ResourceType.TOPIC, Topics.frames(study), PatternType.LITERAL),
            new AccessControlEntryFilter(null, null, AclOperation.WRITE, AclPermissionType.ALLOW));
    try {
      List<AclBinding> rights =
          admin.describeAcls(writers).values().get().stream()
              .map(rule -> right(rule.entry().principal(), study))
              .toList();
      admin.createAcls(rights).all().get();
    } catch (ExecutionException e) {
      // Then no rights are needed, or somebody else gives them.
      if (!(e.getCause() instanceof SecurityDisabledException
          || e.getCause() instanceof ClusterAuthorizationException)) {
        throw e;
      }
    }
  }
}
