package io.myolake.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What an agent says of one recording, as a flat JSON object in its study's topic of agents.
 *
 * @param lastFrame when it accepted its latest frame, by the agent's clock; null if an earlier run
 *     did
 * @param accepted the frames numbered below this are in the spool or in Kafka
 * @param sent Kafka has acknowledged those below this
 * @param ended whether the last of the accepted frames ends the recording
 * @param partition with {@code offset}, the place of the latest frame that was sent; -1 before the
 *     first
 */
public record AgentReport(
    RecordingId id,
    @Nullable String device,
    @Nullable String placement,
    Instant time,
    @Nullable Instant lastFrame,
    long accepted,
    long sent,
    boolean ended,
    int partition,
    long offset,
    Agent agent) {
  private static final int VERSION = 1;
  private static final int MOST_BYTES = 1 << 16;
  private static final JsonFactory JSON = new JsonFactory();

  /**
   * The agent as a whole, since it started.
   *
   * @param spoolBytes that wait to be sent
   * @param spoolShare of the spool's limit, from 0 to 1
   * @param refusedFrames lost because the spool was full
   */
  public record Agent(
      long spoolBytes, double spoolShare, long packets, long lostPackets, long refusedFrames) {}

  /** The key of its message, under which a later report takes its place. */
  public byte[] key() {
    return (id.subjectKey() + "/" + id.session().length() + ":" + id.session() + "/" + id.name())
        .getBytes(UTF_8);
  }

  /** The value of its message. */
  public byte[] encode() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator out = JSON.createGenerator(bytes)) {
      out.writeStartObject();
      out.writeNumberField("version", VERSION);
      out.writeStringField("study", id.study());
      out.writeStringField("subject", id.subject());
      out.writeStringField("session", id.session());
      out.writeStringField("recording", id.name());
      out.writeStringField("device", device);
      out.writeStringField("placement", placement);
      out.writeStringField("time", time.toString());
      out.writeStringField("last_frame", lastFrame == null ? null : lastFrame.toString());
      out.writeNumberField("accepted", accepted);
      out.writeNumberField("sent", sent);
      out.writeBooleanField("ended", ended);
      out.writeNumberField("partition", partition);
      out.writeNumberField("offset", offset);
      out.writeNumberField("spool_bytes", agent.spoolBytes);
      out.writeNumberField("spool_share", agent.spoolShare);
      out.writeNumberField("packets", agent.packets);
      out.writeNumberField("lost_packets", agent.lostPackets);
      out.writeNumberField("refused_frames", agent.refusedFrames);
      out.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /**
   * Empty unless the bytes are a report of a version that is known. Fields that are not known are
   * passed over.
   */
  public static Optional<AgentReport> decode(byte[] bytes) {
    Map<String, String> fields = new HashMap<>();
    try (JsonParser in = JSON.createParser(bytes)) {
      if (bytes.length > MOST_BYTES || in.nextToken() != JsonToken.START_OBJECT) {
        return Optional.empty();
      }
      for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
        in.nextToken();
        fields.put(name, in.getValueAsString());
        in.skipChildren();
      }
      return count(fields, "version") == VERSION ? Optional.of(of(fields)) : Optional.empty();
    } catch (IOException | IllegalArgumentException | DateTimeException e) {
      return Optional.empty();
    }
  }

  private static AgentReport of(Map<String, String> fields) {
    return new AgentReport(
        new RecordingId(
            text(fields, "study"),
            text(fields, "subject"),
            text(fields, "session"),
            text(fields, "recording")),
        fields.get("device"),
        fields.get("placement"),
        time(fields, "time"),
        fields.get("last_frame") == null ? null : time(fields, "last_frame"),
        count(fields, "accepted"),
        count(fields, "sent"),
        Boolean.parseBoolean(text(fields, "ended")),
        Integer.parseInt(text(fields, "partition")),
        Long.parseLong(text(fields, "offset")),
        new Agent(
            count(fields, "spool_bytes"),
            Double.parseDouble(text(fields, "spool_share")),
            count(fields, "packets"),
            count(fields, "lost_packets"),
            count(fields, "refused_frames")));
  }

  private static String text(Map<String, String> fields, String name) {
    String text = requireNonNullElse(fields.get(name), "");
    Limits.checkText(name, text);
    return text;
  }

  private static long count(Map<String, String> fields, String name) {
    long count = Long.parseLong(text(fields, name));
    Limits.checkRange(name, count, 0, Limits.NUMBER + 1);
    return count;
  }

  private static Instant time(Map<String, String> fields, String name) {
    Instant time = Instant.parse(text(fields, name));
    Limits.checkTime(name, time);
    return time;
  }
}
