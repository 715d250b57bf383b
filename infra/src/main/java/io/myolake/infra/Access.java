package io.myolake.infra;

import io.myolake.infra.internal.Futures;
import io.myolake.infra.internal.WithdrawalNotices;
import io.myolake.schemas.Topics;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialAlteration;
import org.apache.kafka.clients.admin.UserScramCredentialDeletion;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AccessControlEntryFilter;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.errors.ResourceNotFoundException;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourcePatternFilter;
import org.apache.kafka.common.resource.ResourceType;
import org.jspecify.annotations.Nullable;

/** Who may write to which study. Kafka itself keeps that, as SCRAM users and access rules. */
public final class Access implements Closeable {
  private static final String USER = "myolake-agent-";
  private static final int ITERATIONS = 8192;

  private final Admin admin;

  /** An agent that is enrolled: by its name, or by the subject of its certificate. */
  public record Enrolled(String agent, String study) {}

  /** A login for SCRAM-SHA-512. */
  public record Login(String user, String password) {
    @Override
    public String toString() {
      return user;
    }
  }

  /** The settings must be those of an administrator. */
  public Access(Map<String, String> kafka) {
    admin = Admin.create(new HashMap<String, Object>(kafka));
  }

  /** Whether the name is a certificate's subject, such as CN=band-07. */
  public static boolean isCertificate(String agent) {
    return agent.contains("=");
  }

  /** A new login, which is not valid until it is enrolled. */
  public static Login newLogin(String agent) {
    return new Login(USER + agent, Secrets.next());
  }

  /** All who may write frames. */
  public List<Enrolled> enrolled() throws IOException {
    return enrolled(null);
  }

  private List<Enrolled> enrolled(@Nullable String agent) throws IOException {
    return rules(agent).stream()
        .filter(
            rule ->
                Topics.FRAMES.matcher(rule.pattern().name()).matches()
                    && rule.pattern().patternType() == PatternType.LITERAL)
        .map(
            rule ->
                new Enrolled(
                    rule.entry().principal().replaceFirst("^User:(" + USER + ")?", ""),
                    Topics.study(rule.pattern().name())))
        .distinct()
        .sorted(Comparator.comparing(Enrolled::study).thenComparing(Enrolled::agent))
        .toList();
  }

  /**
   * Lets an agent write a study's frames and reports, and read who has been withdrawn from it. One
   * with a certificate has no login.
   */
  public void enrol(String agent, String study, @Nullable Login login) throws IOException {
    if (login != null) {
      Futures.await(
          alter(
              new UserScramCredentialUpsertion(
                  login.user,
                  new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, ITERATIONS),
                  login.password)),
          "store the credential");
    }
    // The right to write includes that to ask where the topic is.
    AccessControlEntry write =
        new AccessControlEntry(principal(agent), "*", AclOperation.WRITE, AclPermissionType.ALLOW);
    List<AclBinding> rights =
        new ArrayList<>(List.of(WithdrawalNotices.right(principal(agent), study)));
    for (String topic : List.of(Topics.frames(study), Topics.agents(study))) {
      rights.add(
          new AclBinding(
              new ResourcePattern(ResourceType.TOPIC, topic, PatternType.LITERAL), write));
    }
    Futures.await(admin.createAcls(rights).all(), "give the agent its rights");
    settle(agent, 2);
  }

  /** Takes the rights first, since that also stops a connection that is open. */
  public void revoke(String agent) throws IOException {
    List<AclBindingFilter> rights = new ArrayList<>(List.of(filter(agent)));
    for (Enrolled each : enrolled(agent)) {
      rights.add(WithdrawalNotices.right(principal(agent), each.study).toFilter());
    }
    Futures.await(admin.deleteAcls(rights).all(), "take the agent's rights");
    if (!isCertificate(agent)) {
      try {
        Futures.await(
            alter(new UserScramCredentialDeletion(USER + agent, ScramMechanism.SCRAM_SHA_512)),
            "delete the credential");
      } catch (IOException e) {
        if (e.getCause() == null
            || !(e.getCause().getCause() instanceof ResourceNotFoundException)) {
          throw e;
        }
      }
    }
    settle(agent, 0);
  }

  private Future<Void> alter(UserScramCredentialAlteration change) {
    return admin.alterUserScramCredentials(List.of(change)).all();
  }

  /** A broker hears of a change a moment after the controller has answered. */
  private void settle(String agent, int rules) throws IOException {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
    while (rules(agent).size() != rules) {
      if (System.nanoTime() - deadline > 0) {
        throw new IOException(
            "Cannot change the rights of " + agent + ": the broker still lists others");
      }
      Futures.pause(Duration.ofMillis(20));
    }
  }

  private Collection<AclBinding> rules(@Nullable String agent) throws IOException {
    return Futures.await(admin.describeAcls(filter(agent)).values(), "read who has access");
  }

  private static AclBindingFilter filter(@Nullable String agent) {
    return new AclBindingFilter(
        new ResourcePatternFilter(ResourceType.TOPIC, null, PatternType.ANY),
        new AccessControlEntryFilter(
            agent == null ? null : principal(agent),
            null,
            AclOperation.WRITE,
            AclPermissionType.ALLOW));
  }

  private static String principal(String agent) {
    return "User:" + (isCertificate(agent) ? agent : USER + agent);
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
