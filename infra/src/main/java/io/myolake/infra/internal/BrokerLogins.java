package io.myolake.infra.internal;

import io.myolake.infra.Backlog;
import io.myolake.infra.EmbeddedKafka;
import io.myolake.schemas.Topics;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.metadata.AccessControlEntryRecord;
import org.apache.kafka.common.metadata.RemoveAccessControlEntryRecord;
import org.apache.kafka.common.metadata.RemoveUserScramCredentialRecord;
import org.apache.kafka.common.metadata.UserScramCredentialRecord;
import org.apache.kafka.common.protocol.ApiMessage;
import org.apache.kafka.common.protocol.ByteBufferAccessor;
import org.apache.kafka.common.protocol.ObjectSerializationCache;
import org.apache.kafka.common.record.Record;
import org.apache.kafka.common.record.RecordBatch;
import org.apache.kafka.common.record.RemoteLogInputStream;
import org.apache.kafka.metadata.MetadataRecordSerde;
import org.apache.kafka.server.common.ApiMessageAndVersion;

/**
 * The agents' logins and rights, on their way from one broker's folder to a new one. A login is a
 * salted hash, never the password.
 *
 * <p>Kafka's API gives no login back, so they are read from its metadata log, whether or not the
 * broker runs. They are stored as a byte for the version, four for the topics' number of
 * partitions, and then Kafka's own records, each after its length as four bytes.
 */
public final class BrokerLogins {
  private static final byte VERSION = 1;
  private static final MetadataRecordSerde SERDE = MetadataRecordSerde.INSTANCE;

  /** A file's name begins with an offset: a log's first, or the first after a snapshot. */
  private static final int OFFSET_DIGITS = 20;

  private static final int TRIES = 3;

  /** By user and mechanism, or by a rule's id. */
  private final Map<Object, ApiMessageAndVersion> records = new LinkedHashMap<>();

  private final int partitions;

  private BrokerLogins(int partitions) {
    this.partitions = partitions;
  }

  /**
   * Those that a broker has now. A folder in which none has run has none.
   *
   * @param partitions how many each of their topics is to get in a new broker
   */
  public static BrokerLogins of(Path broker, int partitions) throws IOException {
    Path log = broker.resolve(BrokerStorage.METADATA_LOG);
    for (int tries = 1; Files.isDirectory(log); tries++) {
      try {
        return read(log, partitions);
      } catch (NoSuchFileException e) {
        // The broker has put a snapshot in its place.
        if (tries == TRIES) {
          throw e;
        }
      }
    }
    return new BrokerLogins(partitions);
  }

  private static BrokerLogins read(Path log, int partitions) throws IOException {
    BrokerLogins logins = new BrokerLogins(partitions);
    List<Path> snapshots = files(log, ".checkpoint");
    long from = 0;
    if (!snapshots.isEmpty()) {
      Path latest = snapshots.get(snapshots.size() - 1);
      logins.replay(latest, 0);
      from = offset(latest);
    }
    List<Path> segments = files(log, ".log");
    for (int i = 0; i < segments.size(); i++) {
      if (i + 1 == segments.size() || offset(segments.get(i + 1)) > from) {
        logins.replay(segments.get(i), from);
      }
    }
    return logins;
  }

  private static List<Path> files(Path log, String ending) throws IOException {
    return Folders.list(log).stream().filter(file -> file.toString().endsWith(ending)).toList();
  }

  private static long offset(Path file) {
    return Long.parseLong(file.getFileName().toString().substring(0, OFFSET_DIGITS));
  }

  /** A batch that is still being written ends the file. */
  private void replay(Path file, long from) throws IOException {
    try (InputStream bytes = new BufferedInputStream(Files.newInputStream(file))) {
      RemoteLogInputStream batches = new RemoteLogInputStream(bytes);
      for (RecordBatch batch = batches.nextBatch(); batch != null; batch = batches.nextBatch()) {
        if (!batch.isControlBatch() && batch.lastOffset() >= from) {
          batch.ensureValid();
          for (Record record : batch) {
            apply(record.value());
          }
        }
      }
    } catch (KafkaException e) {
      throw new IOException("Cannot read " + file + ": " + e.getMessage(), e);
    }
  }

  private void apply(ByteBuffer bytes) {
    ApiMessageAndVersion record = SERDE.read(new ByteBufferAccessor(bytes), bytes.remaining());
    ApiMessage change = record.message();
    if (change instanceof UserScramCredentialRecord login) {
      records.put(List.of(login.name(), login.mechanism()), record);
    } else if (change instanceof RemoveUserScramCredentialRecord login) {
      records.remove(List.of(login.name(), login.mechanism()));
    } else if (change instanceof AccessControlEntryRecord rule) {
      records.put(rule.id(), record);
    } else if (change instanceof RemoveAccessControlEntryRecord rule) {
      records.remove(rule.id());
    }
  }

  /** Whether nobody is enrolled. */
  public boolean isEmpty() {
    return records.isEmpty();
  }

  /** Their stored form. */
  public byte[] encode() {
    ObjectSerializationCache sizes = new ObjectSerializationCache();
    ByteBuffer bytes =
        ByteBuffer.allocate(
            1
                + Integer.BYTES
                + records.values().stream()
                    .mapToInt(record -> Integer.BYTES + SERDE.recordSize(record, sizes))
                    .sum());
    bytes.put(VERSION).putInt(partitions);
    for (ApiMessageAndVersion record : records.values()) {
      bytes.putInt(SERDE.recordSize(record, sizes));
      SERDE.write(record, sizes, new ByteBufferAccessor(bytes));
    }
    return bytes.array();
  }

  /** The reverse of {@link #encode}. */
  public static BrokerLogins decode(byte[] stored) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(stored);
    int version = bytes.get();
    if (version != VERSION) {
      throw new IOException(
          "Cannot read the agents' logins of version " + version + ": upgrade Myolake");
    }
    BrokerLogins logins = new BrokerLogins(bytes.getInt());
    while (bytes.hasRemaining()) {
      byte[] record = new byte[bytes.getInt()];
      bytes.get(record);
      logins.apply(ByteBuffer.wrap(record));
    }
    return logins;
  }

  /**
   * Makes a new broker's folder with them, and with their topics, which an agent may not make. If
   * it is interrupted, it may be done again.
   */
  public void install(Path broker) throws IOException {
    BrokerStorage.format(Files.createDirectories(broker).toAbsolutePath());
    BrokerStorage.beginWith(broker, records.values());
    try (EmbeddedKafka kafka = EmbeddedKafka.start(broker);
        Backlog topics = new Backlog(kafka.clientSettings())) {
      topics.create(topics(), partitions);
    }
  }

  private List<String> topics() {
    List<String> topics = new ArrayList<>();
    for (ApiMessageAndVersion record : records.values()) {
      if (record.message() instanceof AccessControlEntryRecord rule
          && (Topics.FRAMES.matcher(rule.resourceName()).matches()
              || Topics.AGENTS.matcher(rule.resourceName()).matches())) {
        topics.add(rule.resourceName());
      }
    }
    return topics;
  }
}
