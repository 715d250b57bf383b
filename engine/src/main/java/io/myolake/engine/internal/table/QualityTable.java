package io.myolake.engine.internal.table;

import static io.myolake.engine.internal.batch.ColumnType.FLOAT;
import static io.myolake.engine.internal.batch.ColumnType.INT;
import static io.myolake.engine.internal.batch.ColumnType.LONG;
import static io.myolake.engine.internal.batch.ColumnType.TEXT;
import static io.myolake.engine.internal.batch.ColumnType.TIME;
import static io.myolake.engine.internal.batch.ColumnType.listOf;

import io.myolake.engine.internal.batch.Columns;
import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.engine.internal.batch.TableSpec.Partitioning;
import io.myolake.engine.internal.batch.TableSpec.Source;
import io.myolake.signal.quality.Flag;
import io.myolake.signal.quality.Minute;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The quality of each channel, by the minute. */
public final class QualityTable {
  /** What holds for this share of a minute is among its flags. */
  private static final double LASTING = 0.1;

  /** A minute, with its channel's module from 1. */
  public record Row(Minute minute, @Nullable Integer module) {}

  public static final TableSpec<StreamResult<Row>> TABLE =
      SharedColumns.<Row>ofRecipe()
          .required(
              "first_sample",
              LONG,
              "The number of the minute's first sample in the recording",
              row -> row.value().minute.firstSample())
          .required(
              "start_time",
              TIME,
              "The time of that sample",
              row -> row.timeOf(row.value().minute.firstSample()))
          .required(
              "channel",
              INT,
              "The channel's place in all lists by channel, from 1",
              row -> row.value().minute.channel() + 1)
          .required(
              "channel_name",
              TEXT,
              "Its name",
              row -> row.channelName(row.value().minute.channel()))
          .optional(
              "module",
              INT,
              "The module that it sits in, from 1; null if the device has none",
              row -> row.value().module)
          .with(measures(), row -> row.value().minute)
          .table(
              "quality",
              Source.DERIVED_BY_RECIPE,
              Partitioning.SUBJECT_AND_DAY,
              "One row for each channel and minute of a recording");

  private QualityTable() {}

  private static Columns<Minute> measures() {
    Columns<Minute> columns =
        new Columns<Minute>()
            .required(
                "samples",
                INT,
                "The length of the minute, missing samples included; less in a recording's last",
                Minute::samples)
            .required("missing", INT, "The samples that the channel lacks", Minute::missing)
            .required(
                "flags",
                listOf(TEXT),
                "The flags of at least a tenth of the minute's windows, and gap if a tenth of its samples are missing",
                QualityTable::flags);
    addShares(
        columns, Flag.WARM_UP, Flag.FLAT, Flag.CLIPPING, Flag.LEAD_OFF, Flag.MAINS, Flag.MOTION);
    columns
        .optional(
            "mains_share",
            FLOAT,
            "The share of the raw EMG's power that is at the mains frequency, and in windows with the flag hum at its multiples too",
            Minute::mainsShare)
        .optional(
            "noise",
            FLOAT,
            "The filtered signal's RMS in the quietest twentieth of the minute, in the stream's unit",
            Minute::noise)
        .optional(
            "snr_db",
            FLOAT,
            "The power of its loudest twentieth over that of its quietest, in dB; low too if the muscle rested throughout",
            Minute::snr)
        .optional(
            "packets",
            LONG,
            "The packets received for the stream; null unless it came from a live device",
            minute -> isLive(minute) ? minute.packets() : null)
        .optional(
            "lost_packets",
            LONG,
            "The packets lost, likewise",
            minute -> isLive(minute) ? minute.lostPackets() : null);
    addShares(columns, Flag.HUM, Flag.HEARTBEAT);
    return columns;
  }

  private static void addShares(Columns<Minute> columns, Flag... flags) {
    for (Flag flag : flags) {
      columns.optional(
          shareColumn(flag.toString()),
          FLOAT,
          "The share of the channel's whole windows that have the flag "
              + flag
              + "; null without any",
          minute -> minute.shares().get(flag));
    }
  }

  /** The column that holds the share of windows with a flag. */
  public static String shareColumn(String flag) {
    return flag.replace('-', '_') + "_windows";
  }

  private static boolean isLive(Minute minute) {
    return minute.packets() > 0 || minute.lostPackets() > 0;
  }

  private static List<String> flags(Minute minute) {
    List<String> flags = new ArrayList<>();
    if (minute.missing() >= LASTING * minute.samples()) {
      flags.add(Flag.GAP.toString());
    }
    minute
        .shares()
        .forEach(
            (flag, share) -> {
              if (share >= LASTING) {
                flags.add(flag.toString());
              }
            });
    return flags;
  }
}
