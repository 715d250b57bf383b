package io.myolake.engine.internal.table;

import static io.myolake.engine.internal.batch.ColumnType.BOOLEAN;
import static io.myolake.engine.internal.batch.ColumnType.BYTES;
import static io.myolake.engine.internal.batch.ColumnType.DOUBLE;
import static io.myolake.engine.internal.batch.ColumnType.FLOAT;
import static io.myolake.engine.internal.batch.ColumnType.LONG;
import static io.myolake.engine.internal.batch.ColumnType.TEXT;
import static io.myolake.engine.internal.batch.ColumnType.TIME;
import static io.myolake.engine.internal.batch.ColumnType.listOf;
import static io.myolake.engine.internal.batch.ColumnType.mapTo;

import io.myolake.engine.internal.batch.Column;
import io.myolake.engine.internal.batch.Columns;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Reject;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.pose.Pose;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The columns that several tables have. */
public final class SharedColumns {
  private SharedColumns() {}

  public static <R> Columns<R> ofSubject() {
    return new Columns<R>()
        .required("study", TEXT, "The study")
        .required("subject", TEXT, "The subject's pseudonym");
  }

  public static <R> Columns<R> ofRecording(Columns.Part<R, RecordingId> id) {
    return new Columns<R>()
        .with(
            new Columns<RecordingId>()
                .required("study", TEXT, "The study", RecordingId::study)
                .required("subject", TEXT, "The subject's pseudonym", RecordingId::subject)
                .required("session", TEXT, "One wearing of the sensors", RecordingId::session)
                .required(
                    "recording",
                    TEXT,
                    "The recording's name within its session",
                    RecordingId::name),
            id);
  }

  static <T> Columns<StreamResult<T>> ofStream() {
    return SharedColumns.<StreamResult<T>>ofRecording(row -> row.at().id())
        .required("stream", TEXT, "The stream's name", row -> row.at().stream().name());
  }

  static <T> Columns<StreamResult<T>> ofRecipe() {
    return SharedColumns.<T>ofStream()
        .required("recipe", TEXT, "The id of the recipe", row -> row.at().recipe());
  }

  /** Those of rows that begin at a sample, which {@code which} describes. */
  static <T> Columns<StreamResult<T>> from(
      String which, Column.Value<StreamResult<T>> sample, Column.Value<StreamResult<T>> time) {
    return SharedColumns.<T>ofRecipe()
        .required(
            "first_sample", LONG, "The number in the recording of the sample " + which, sample)
        .required("start_time", TIME, "The time of that", time);
  }

  public static Columns<Recording> recordingFacts() {
    return new Columns<Recording>()
        .required(
            "start_known",
            BOOLEAN,
            "False if the start is not known, and start_time is only a file's modification time or the like",
            Recording::startKnown)
        .optional("device", TEXT, "The kind of device", Recording::device)
        .optional("placement", TEXT, "Where the device was worn", Recording::placement)
        .required(
            "reference",
            BOOLEAN,
            "Whether the session was named as the subject's reference",
            Recording::reference)
        .optional(
            "content",
            TEXT,
            "A digest of the whole recording, if it came from a file",
            Recording::content)
        .required(
            "attributes",
            mapTo(TEXT),
            "Further facts about the recording",
            recording -> sorted(recording.attributes()));
  }

  public static Columns<StreamInfo> streamFacts() {
    return new Columns<StreamInfo>()
        .required("stream", TEXT, "The stream's name", StreamInfo::name)
        .required(
            "modality",
            TEXT,
            "What the stream measures, such as emg",
            stream -> stream.modality().toString())
        .required(
            "layout",
            TEXT,
            "ring if the channels are evenly spaced round the limb, else none",
            stream -> stream.layout().toString())
        .required("rate", DOUBLE, "The nominal sampling rate, in Hz", StreamInfo::rate)
        .optional("unit", TEXT, "The unit of the values", StreamInfo::unit)
        .required(
            "channels",
            listOf(TEXT),
            "The names of the channels, in the order of all lists by channel",
            StreamInfo::channels)
        .required(
            "attributes",
            mapTo(TEXT),
            "Further facts about the stream",
            stream -> sorted(stream.attributes()));
  }

  public static Columns<Reject> reject() {
    return new Columns<Reject>()
        .required(
            "place",
            TEXT,
            "Where it was found: a file and line, or a topic, partition and offset",
            Reject::place)
        .required("reason", TEXT, "Why it could not be read", Reject::reason)
        .required("bytes", BYTES, "The input itself", Reject::bytes);
  }

  static Columns<Pose> pose() {
    return new Columns<Pose>()
        .optional(
            "elevation",
            FLOAT,
            "The forearm's angle above the horizontal, in degrees, from motion sensors",
            Pose::elevation)
        .optional(
            "roll",
            FLOAT,
            "The band's angle about the forearm, in degrees; 0 with its z axis up",
            Pose::roll)
        .optional(
            "height",
            FLOAT,
            "The band's height above its recent level, in metres, from air pressure",
            Pose::height);
  }

  /** The spellings of some flags or features. */
  static List<String> names(Collection<?> things) {
    return things.isEmpty() ? List.of() : things.stream().map(Object::toString).toList();
  }

  private static Map<String, String> sorted(Map<String, String> map) {
    return map.isEmpty() ? Map.of() : new TreeMap<>(map);
  }
}
