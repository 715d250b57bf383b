package io.myolake.lakehouse;

import static io.myolake.lakehouse.Fieldset.BOOLEAN;
import static io.myolake.lakehouse.Fieldset.BYTES;
import static io.myolake.lakehouse.Fieldset.DOUBLE;
import static io.myolake.lakehouse.Fieldset.FLOAT;
import static io.myolake.lakehouse.Fieldset.INT;
import static io.myolake.lakehouse.Fieldset.LONG;
import static io.myolake.lakehouse.Fieldset.TEXT;
import static io.myolake.lakehouse.Fieldset.TIME;
import static io.myolake.lakehouse.Fieldset.listOf;
import static io.myolake.lakehouse.Fieldset.textMap;

import org.apache.iceberg.Schema;
import org.apache.iceberg.types.Type;

/** The columns of the tables. A column may be added; none may be removed or change its meaning. */
final class Schemas {
  private Schemas() {}

  private static Fieldset ofRecording() {
    return new Fieldset()
        .required("study", TEXT, "The study")
        .required("subject", TEXT, "The subject's pseudonym")
        .required("session", TEXT, "One wearing of the sensors")
        .required("recording", TEXT, "The recording's name within its session");
  }

  private static Fieldset withFacts(Fieldset fields) {
    return fields
        .required(
            "start_known",
            BOOLEAN,
            "False if the recording's start is a stand-in, such as a file's modification time")
        .optional("device", TEXT, "The kind of device")
        .optional("placement", TEXT, "Where the device was worn")
        .required("reference", BOOLEAN, "Whether the session was named as the subject's reference")
        .optional("content", TEXT, "A digest of the whole recording, if it came from a file")
        .required("attributes", textMap(), "Further facts about the recording");
  }

  private static Fieldset withStream(Fieldset fields) {
    return fields
        .required("stream", TEXT, "The stream's name")
        .required("modality", TEXT, "What the stream measures, such as emg")
        .required(
            "layout", TEXT, "ring if the channels are evenly spaced round the limb, else none")
        .required("rate", DOUBLE, "The nominal sampling rate, in Hz")
        .optional("unit", TEXT, "The unit of the values")
        .required(
            "channels",
            listOf(TEXT),
            "The names of the channels, in the order of all lists by channel")
        .required("attributes", textMap(), "Further facts about the stream");
  }

  static Schema frames() {
    Fieldset fields =
        ofRecording()
            .required("sequence", LONG, "The frame's number in the recording, from 0")
            .required("last", BOOLEAN, "Whether the frame ends the recording")
            .required("start_time", TIME, "The time of its first sample")
            .required("end_time", TIME, "The time just after its last sample")
            .required("arrival_time", TIME, "The time of its Kafka message")
            .required("blocks", listOf(block()), "The samples: at most one block for each stream")
            .required(
                "rejects",
                listOf(reject(new Fieldset()).struct()),
                "What could not be read in this slice")
            .required("version", INT, "The version of the frame's Avro schema")
            .required("series", LONG, "Names the numbering to which sequence belongs")
            .required("recording_start", TIME, "When the recording began");
    return withFacts(fields).schema();
  }

  private static Type block() {
    Fieldset gap = run().optional("channel", INT, "The channel, from 0, or null for all");
    Fieldset mark =
        run()
            .required("kind", TEXT, "label, position or another")
            .required("value", TEXT, "The text");
    return withStream(new Fieldset())
        .required(
            "first_sample", LONG, "The number of the block's first sample in the recording, from 0")
        .required("samples", INT, "The number of samples of each channel, gaps included")
        .required("sample_type", TEXT, "int8, int16, int24, int32, float32 or float64")
        .required(
            "scale",
            listOf(DOUBLE),
            "value = sample * scale + offset; one for each channel, one for all, or none for 1")
        .required("offset", listOf(DOUBLE), "One for each channel, one for all, or none for 0")
        .required("encoding", TEXT, "plain: little-endian, one channel after the other")
        .required("data", BYTES, "The samples")
        .required("gaps", listOf(gap.struct()), "The samples in data that are missing")
        .required("marks", listOf(mark.struct()), "Labels and positions")
        .required(
            "clock_sample", LONG, "Sample n is at clock_time + (n - clock_sample) / clock_rate")
        .required("clock_time", TIME, "The time of clock_sample")
        .required("clock_rate", DOUBLE, "The true sampling rate, in Hz")
        .optional(
            "received_time", TIME, "When the last sample reached the agent from a live device")
        .optional(
            "device_time", LONG, "The device's own clock at the first sample, in microseconds")
        .optional("signal_strength", FLOAT, "The mean received signal strength, in dBm")
        .optional("packets", INT, "Packets received for this block")
        .optional("lost_packets", LONG, "Packets lost since the block before")
        .struct();
  }

  private static Fieldset run() {
    return new Fieldset()
        .required("first_sample", LONG, "The number of the run's first sample in the recording")
        .required("samples", INT, "The length of the run");
  }

  private static Fieldset reject(Fieldset fields) {
    return fields
        .required(
            "place", TEXT, "Where it was found: a file and line, or a topic, partition and offset")
        .required("reason", TEXT, "Why it could not be read")
        .required("bytes", BYTES, "The input itself");
  }

  /** The columns of each feature are added when a recipe first names it. */
  static Schema features() {
    return ofRecording()
        .required("stream", TEXT, "The stream's name")
        .required("recipe", TEXT, "The id of the recipe")
        .required(
            "first_sample",
            LONG,
            "The number of the window's first sample in the recording, from 0")
        .required("start_time", TIME, "The time of that sample")
        .optional("label", TEXT, "The label of most of the window's samples")
        .optional("position", TEXT, "The limb position of most of the window's samples")
        .required(
            "flags",
            listOf(TEXT),
            "Reasons for care: warm-up, gap, undefined, mixed-label, mixed-position")
        .schema();
  }

  static Schema rejects() {
    Fieldset fields =
        new Fieldset()
            .optional("study", TEXT, "The study, if it could be read")
            .optional("subject", TEXT, "The subject, if it could be read")
            .optional("session", TEXT, "The session, if it could be read")
            .optional("recording", TEXT, "The recording, if it could be read")
            .required("arrival_time", TIME, "The time of the Kafka message that brought it");
    return reject(fields).schema();
  }

  static Schema recordings() {
    return withFacts(ofRecording().required("start_time", TIME, "When the recording began"))
        .required("recipe", TEXT, "The id of the recipe that was in force when it first arrived")
        .schema();
  }

  static Schema streams() {
    return withStream(ofRecording())
        .optional(
            "window_samples", INT, "The length of a window; null if the stream is only stored")
        .optional(
            "step_samples", INT, "The distance between windows; null if the stream is only stored")
        .schema();
  }

  static Schema totals() {
    return ofRecording()
        .required("stream", TEXT, "The stream's name")
        .required("end_time", TIME, "The time just after its last sample")
        .required(
            "samples",
            LONG,
            "The samples of each channel that are stored, without those missing in all channels")
        .required("missing", LONG, "The samples that are missing in all channels")
        .required("windows", LONG, "Its rows in features")
        .optional(
            "mains", INT, "The mains frequency as given or found, in Hz; null if no hum was found")
        .schema();
  }

  static Schema recipes() {
    return new Fieldset()
        .required("recipe", TEXT, "The recipe's id: a hash of its settings")
        .required("settings", TEXT, "Every setting, as JSON, which --recipe also reads")
        .schema();
  }
}
