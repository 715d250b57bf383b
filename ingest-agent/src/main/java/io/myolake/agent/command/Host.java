package io.myolake.agent.command;

import io.myolake.agent.live.Messages;
import io.myolake.schemas.RecordingId;
import io.myolake.settings.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the program round the agent gives it. */
public interface Host extends Messages {
  /** Standard input. */
  InputStream in();

  /** Standard output. */
  Writer out();

  /** The folder that holds the spool, unless another is named. */
  Path home();

  /** The settings, with the brokers to send to and the credential for them, if there are any. */
  Settings settings() throws IOException;

  /** The pipeline that takes the frames where no broker is named; null if the program has none. */
  @Nullable Pipeline pipeline() throws IOException;

  /** Fails if the program knows that this recording's subject must not be recorded. */
  default void admit(RecordingId id) throws IOException {}

  /** The home that a flag names, or else the environment, or else the default. */
  static Path homeOr(@Nullable Path flag) {
    String named = System.getenv("MYOLAKE_HOME");
    return flag != null ? flag : Path.of(named == null || named.isEmpty() ? "myolake-home" : named);
  }

  /** A broker and a job that run for as long as frames are being sent. */
  interface Pipeline {
    /**
     * Starts them for some studies, lets the sender work, and returns when all is in the tables.
     */
    void run(Set<String> studies, Sender sender) throws IOException;
  }

  /** Sends frames with Kafka's client settings, and returns when there are no more. */
  interface Sender {
    void send(Map<String, String> kafka) throws IOException;
  }
}
