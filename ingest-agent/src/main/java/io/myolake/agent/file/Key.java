package io.myolake.agent.file;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** What can be said about a file: each is a column of the manifest and a flag of the same name. */
public enum Key {
  STUDY("NAME", "The study. Default: default."),
  SUBJECT("NAME", "The subject's pseudonym. Default: unknown."),
  SESSION("NAME", "The session: one wearing of the sensors. Default: 1."),
  RECORDING("NAME", "The recording's name within its session. Default: the file as written."),
  START(
      "TIME",
      "When it began, in ISO 8601. Default: the file's own first time, else its modification time."),
  PROFILE(
      "NAME|FILE",
      "A device with several streams: a YAML file, or one that \"myolake profile\" lists."),
  RATE("HZ", "Samples a second, where the file states none. Default: from its time column."),
  MODALITY("NAME", "What was measured, such as emg or emg-envelope. Default: emg."),
  LAYOUT("ring|none", "Whether the channels are evenly spaced round the limb. Default: none."),
  UNIT("UNIT", "The unit of the values, such as mV."),
  LABEL("TEXT", "A label for the whole file."),
  POSITION("TEXT", "A limb position for the whole file."),
  LABEL_COLUMN("COLUMN", "The column of labels: a name, or a number from 1."),
  CUES(
      "GESTURES",
      "The gestures of a calibration that has no labels, in order, with commas between. Its contractions get them as labels."),
  IGNORE_COLUMNS(
      "COLUMNS", "Columns that are not channels: names or numbers, with commas between."),
  REFERENCE("true|false", "Whether this session is its subject's reference."),
  DEVICE("NAME", "The kind of device. Not its serial number."),
  PLACEMENT("NAME", "Where it was worn, such as left-forearm."),
  VARIABLE(
      "NAME",
      "The variable of a MAT or HDF5 file that holds the signal, or the sheet of a workbook. Default: emg, or the only one."),
  MARKERS(
      "events|labels",
      "Whether each marker in the file starts a label that lasts until the next. Default: events."),
  DECIMAL("point|comma", "The decimal mark, where the file leaves it open."),
  ENCODING("NAME", "The code page of a file that is not Unicode, such as windows-1251."),
  VISIT(
      "NAME",
      "The visit of the study's plan, such as week-12. Default: the one that the study file plans for that day."),
  TIME_ZONE(
      "ZONE",
      "Where it was recorded, such as Europe/Berlin. A start without a zone is read in it. Default: by the study file, else UTC."),
  MUSCLES(
      "NAMES",
      "The side and muscle of each EMG channel, with commas between, such as \"left soleus,right soleus\". Default: from the profile or the channels' names."),
  SIGNAL_COLUMNS(
      "COLUMNS",
      "The columns that are the signal of --modality: names or numbers with commas between, or all. Others are stored beside it. Default: by their names and units."),
  RAW(
      "TYPE",
      "For bare samples without a header: int8, int16, int24, int32, the same with a u before it, float32 or float64. They are little-endian, unless be follows, as in int16be."),
  CHANNELS("N", "How many channels --raw has at each instant.");

  /** The subject of files for which no manifest and no flag names one. */
  public static final String UNKNOWN_SUBJECT = "unknown";

  private final String parameter;
  private final String description;

  Key(String parameter, String description) {
    this.parameter = parameter;
    this.description = description;
  }

  /** The name of the manifest's column. */
  String column() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The flag, with its hyphens. */
  public String flag() {
    return "--" + column().replace('_', '-');
  }

  /** What the flag's value looks like. */
  public String parameter() {
    return parameter;
  }

  /** The help text. */
  public String description() {
    return description;
  }

  static List<String> columns() {
    return Arrays.stream(values()).map(Key::column).toList();
  }
}
