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
import static io.myolake.lakehouse.Fieldset.mapTo;
import static io.myolake.lakehouse.Fieldset.textMap;

import org.apache.iceberg.Schema;
import org.apache.iceberg.types.Type;

/** The columns of the tables. A column may be added; none may be removed or change its meaning. */
final class Schemas {
  static final String CHECKSUM = "blocks.element.checksum";

  private Schemas() {}

  static Fieldset ofStream() {
    return ofRecording().required("stream", TEXT, "The stream's name");
  }

  static Fieldset ofSubject() {
    return new Fieldset()
        .required("study", TEXT, "The study")
        .required("subject", TEXT, "The subject's pseudonym");
  }

  static Fieldset ofRecording() {
    return ofSubject()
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
                "arrival",
                LONG,
                "Its place among its subject's frames, in the order in which they were stored")
            .required("kafka_log", TEXT, "The cluster, topic and partition of its message")
            .required("kafka_offset", LONG, "The offset of its message")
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
            .required("kind", TEXT, "label, position, event, excitation, clock-fault or another")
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
        .required(
            "encoding",
            TEXT,
            "plain: little-endian, one channel after the other. rice1: the same in a lossless code")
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
        .optional(
            "checksum",
            LONG,
            "The CRC-32 of the samples in the plain encoding; null if they were stored without one")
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
    Fieldset fields =
        ofStream()
            .required("recipe", TEXT, "The id of the recipe")
            .required(
                "first_sample",
                LONG,
                "The number of the window's first sample in the recording, from 0")
            .required("start_time", TIME, "The time of that sample")
            .required("end_time", TIME, "The time just after its last sample")
            .optional("label", TEXT, "The label of most of the window's samples")
            .optional("position", TEXT, "The limb position of most of the window's samples")
            .required("flags", listOf(TEXT), "Reasons for care, such as gap, flat or clipping")
            .optional(
                "channel_flags",
                mapTo(listOf(INT)),
                "For each flag that concerns channels, those that have it, from 1; null if there is none")
            .optional("excitation_hz", FLOAT, "The frequency at which impedance was measured");
    return withPose(fields)
        .optional(
            "correction",
            TEXT,
            "The id of its row in corrections; of the one with the largest share, in a blend")
        .optional(
            "blend",
            mapTo(FLOAT),
            "Between positions, the share of each correction by its id; else null")
        .schema();
  }

  private static Fieldset withPose(Fieldset fields) {
    return fields
        .optional(
            "elevation",
            FLOAT,
            "The forearm's angle above the horizontal, in degrees, from motion sensors")
        .optional(
            "roll", FLOAT, "The band's angle about the forearm, in degrees; 0 with its z axis up")
        .optional(
            "height",
            FLOAT,
            "The band's height above its recent level, in metres, from air pressure");
  }

  static Schema corrections() {
    Fieldset fields =
        ofStream()
            .required("recipe", TEXT, "The id of the recipe")
            .required("correction", TEXT, "The id by which rows of features name it")
            .optional("reference_session", TEXT, "The session toward which it corrects")
            .required("first_sample", LONG, "That of the first window that gets it")
            .optional(
                "end_sample",
                LONG,
                "No window that begins here or later gets it; null for the end of the recording")
            .required("start_time", TIME, "The time of first_sample")
            .required("method", TEXT, "label-free, calibrated, or none")
            .optional(
                "reason", TEXT, "Why the method is none: a fixed word, a colon and a sentence")
            .optional(
                "position",
                TEXT,
                "The named position that it is for; null if it is for a pose, or for any position");
    Fieldset evidence =
        new Fieldset()
            .required(
                "seconds", FLOAT, "Of steady activity in this position; older activity counts less")
            .required(
                "labelled_seconds",
                FLOAT,
                "The part of it whose labels name gestures of the reference")
            .required("gestures", INT, "How many that activity seems to show, besides rest")
            .required("slips", INT, "How often the ring has been found to move in this session")
            .required("carried_over", BOOLEAN, "Whether the position was known beforehand")
            .optional(
                "margin",
                FLOAT,
                "By how much the rotation beats any that is over 60 degrees away, as twice a log-likelihood")
            .optional(
                "coverage",
                FLOAT,
                "The share of the differences between the reference's gestures that is reproduced")
            .optional(
                "distance_before",
                FLOAT,
                "Of the activity from its gestures, in standard deviations")
            .optional("distance_after", FLOAT, "The same after correction");
    Fieldset map =
        new Fieldset()
            .required("logarithms", listOf(TEXT), "The features that are transformed as logarithms")
            .required(
                "smoothing",
                mapTo(listOf(FLOAT)),
                "For some features, a matrix of channels by channels, row after row")
            .required("offsets", mapTo(listOf(FLOAT)), "For each feature, by channel")
            .required(
                "weights",
                mapTo(listOf(FLOAT)),
                "For the features that the map reads: its rank times by channel")
            .required(
                "loadings",
                mapTo(listOf(FLOAT)),
                "For each feature: the map's rank times by channel");
    return withPose(fields)
        .optional(
            "rotation_degrees",
            FLOAT,
            "By how much the muscles have moved toward higher channel numbers; null unless the layout is ring")
        .optional("mirrored", BOOLEAN, "Whether the ring's channels run the other way round")
        .optional(
            "gains",
            listOf(FLOAT),
            "The factor on the mean gesture's amplitude, by the reference's channels; map includes it")
        .optional("map", map.struct(), "The transform that follows the rotation")
        .required("evidence", evidence.struct(), "What it rests on")
        .schema();
  }

  static Schema rejects() {
    Fieldset fields =
        new Fieldset()
            .optional("study", TEXT, "The study, if it could be read")
            .optional("subject", TEXT, "The subject, if it could be read")
            .optional("session", TEXT, "The session, if it could be read")
            .optional("recording", TEXT, "The recording, if it could be read")
            .required("arrival_time", TIME, "The time of the Kafka message that brought it")
            .optional(
                "recipe",
                TEXT,
                "The recipe under which stored samples could not be processed; else null");
    return reject(fields).schema();
  }

  static Schema recordings() {
    return withFacts(ofRecording().required("start_time", TIME, "When the recording began"))
        .required(
            "recipe",
            TEXT,
            "The id of its current recipe: the one in force when it arrived, or that it was last reprocessed with")
        .required(
            "arrival",
            LONG,
            "Its place, from 0, in the order in which its subject's recordings arrived")
        .required("basis", TEXT, "A digest of the recordings that correction had seen before it")
        .schema();
  }

  static Schema streams() {
    return withStream(ofRecording())
        .optional(
            "window_samples", INT, "The length of a window; null if the stream is only stored")
        .optional(
            "step_samples", INT, "The distance between windows; null if the stream is only stored")
        .required("features", listOf(TEXT), "The features that its windows have")
        .schema();
  }

  static Schema totals() {
    return ofStream()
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
