package io.myolake.lakehouse.internal.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.write.Change;
import io.myolake.schemas.internal.FrameSignature;
import java.io.IOException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;

/**
 * The subjects whose frames must be signed, and their keys. Each key derives from one secret, which
 * is a property of the table so that no query shows it.
 */
public final class Bindings {
  public static final Bindings NONE = new Bindings(Map.of(), Map.of());

  private static final String SECRET = "myolake.signing-secret";

  /** The id of the key with which the home's own commands sign. */
  private static final String HOME = "home";

  /** By the subject's key: from when their frames must be signed. */
  private final Map<String, Instant> bound;

  /** Likewise: the keys, that of the home first. */
  private final Map<String, List<Key>> keys;

  @SuppressWarnings("ArrayRecordComponent") // Keys are never compared.
  private record Key(byte[] bytes, Instant revoked) {}

  private Bindings(Map<String, Instant> bound, Map<String, List<Key>> keys) {
    this.bound = bound;
    this.keys = keys;
  }

  public static Bindings of(Lake lake) throws IOException {
    Bindings all = new Bindings(new HashMap<>(), new HashMap<>());
    List<TableRow> rows = lake.has(LakeTable.BINDINGS) ? lake.rows(LakeTable.BINDINGS) : List.of();
    byte[] secret = rows.isEmpty() ? new byte[0] : secret(lake);
    for (TableRow row : rows) {
      String subject = new Subject(row.text("study"), row.text("subject")).key();
      all.bound.merge(
          subject,
          row.time("bound_time"),
          BinaryOperator.minBy(Comparator.<Instant>naturalOrder()));
      all.keys
          .computeIfAbsent(
              subject,
              own -> new ArrayList<>(List.of(new Key(key(secret, own, HOME), Instant.MAX))))
          .add(
              new Key(
                  key(secret, subject, row.text("key_id")),
                  row.optional("revoked_time", Object.class) == null
                      ? Instant.MAX
                      : row.time("revoked_time")));
    }
    return all;
  }

  private static byte[] secret(Lake lake) throws IOException {
    String secret = lake.table(LakeTable.BINDINGS).properties().get(SECRET);
    if (secret == null) {
      throw new IOException(
          "Cannot check signatures: another program has removed the property "
              + SECRET
              + " of bindings. Enrol a subject's agent again");
    }
    return Base64.getDecoder().decode(secret);
  }

  private static byte[] key(byte[] secret, String subject, String id) {
    return FrameSignature.of(secret, (id + "/" + subject).getBytes(UTF_8));
  }

  /** Whether a message that Kafka took at some time may be from its subject. */
  public boolean admits(String subject, Instant time, byte[] frame, byte[] signature) {
    Instant since = bound.get(subject);
    if (since == null || time.isBefore(since)) {
      return true;
    }
    List<Key> own = keys.getOrDefault(subject, List.of());
    // The latest key is the likeliest.
    for (int i = own.size() - 1; i >= 0 && signature.length > 0; i--) {
      if (time.isBefore(own.get(i).revoked)
          && MessageDigest.isEqual(signature, FrameSignature.of(own.get(i).bytes, frame))) {
        return true;
      }
    }
    return false;
  }

  /** A Kafka client's settings, with the home's own key for each bound subject. */
  public Map<String, String> signing(Map<String, String> kafka) {
    Map<String, byte[]> own = new HashMap<>();
    keys.forEach((subject, all) -> own.put(subject, all.get(0).bytes));
    Map<String, String> settings = new HashMap<>(kafka);
    if (!own.isEmpty()) {
      settings.put(FrameSignature.KEYS, FrameSignature.spell(own));
    }
    return settings;
  }

  /** New keys for an agent, by the subject's key, and the change that makes them valid. */
  public record Draft(Map<String, byte[]> keys, Change change) {}

  /** The caller has the turn to change the tables. */
  public static Draft draft(Lake lake, String agent, Collection<Subject> subjects)
      throws IOException {
    if (!lake.table(LakeTable.BINDINGS).properties().containsKey(SECRET)) {
      byte[] secret = new byte[32];
      new SecureRandom().nextBytes(secret);
      lake.table(LakeTable.BINDINGS)
          .updateProperties()
          .set(SECRET, Base64.getEncoder().encodeToString(secret))
          .commit();
    }
    byte[] secret = secret(lake);
    Draft draft = new Draft(new HashMap<>(), new Change(lake, LakeTable.BINDINGS));
    for (Subject subject : subjects) {
      String id = UUID.randomUUID().toString();
      draft.keys.put(subject.key(), key(secret, subject.key(), id));
      draft
          .change
          .row(subject.study(), subject.name())
          .with("agent", agent)
          .with("key_id", id)
          .with("bound_time", Instant.now())
          .add();
    }
    return draft;
  }

  /** From each agent to the subjects for whom it has a valid key. */
  public static Map<String, List<String>> byAgent(Lake lake) throws IOException {
    return lake.has(LakeTable.BINDINGS)
        ? lake.rows(LakeTable.BINDINGS, Expressions.isNull("revoked_time")).stream()
            .collect(
                Collectors.groupingBy(
                    row -> row.text("agent"),
                    Collectors.mapping(row -> row.text("subject"), Collectors.toList())))
        : Map.of();
  }

  /**
   * Ends an agent's keys. Its subjects stay bound. The caller has the turn to change the tables.
   */
  public static void revoke(Lake lake, String agent) throws IOException {
    Expression own =
        Expressions.and(Expressions.equal("agent", agent), Expressions.isNull("revoked_time"));
    Change change = new Change(lake, LakeTable.BINDINGS).drop(own, List.of(), row -> true);
    OffsetDateTime now = Instant.now().truncatedTo(ChronoUnit.MICROS).atOffset(ZoneOffset.UTC);
    lake.rows(LakeTable.BINDINGS, own)
        .forEach(row -> change.add(row.row().copy("revoked_time", now)));
    change.commit();
  }
}
