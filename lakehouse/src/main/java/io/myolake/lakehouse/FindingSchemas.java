package io.myolake.lakehouse;

import static io.myolake.lakehouse.Fieldset.BOOLEAN;
import static io.myolake.lakehouse.Fieldset.FLOAT;
import static io.myolake.lakehouse.Fieldset.INT;
import static io.myolake.lakehouse.Fieldset.LONG;
import static io.myolake.lakehouse.Fieldset.TEXT;
import static io.myolake.lakehouse.Fieldset.TIME;
import static io.myolake.lakehouse.Fieldset.listOf;

import java.util.List;
import org.apache.iceberg.Schema;

/** The columns of the tables of quality, gaps and contractions. {@link Schemas} has the others. */
final class FindingSchemas {
  private FindingSchemas() {}

  static Schema quality() {
    Fieldset fields =
        Schemas.ofStream()
            .required("recipe", TEXT, "The id of the recipe")
            .required(
                "first_sample", LONG, "The number of the minute's first sample in the recording")
            .required("start_time", TIME, "The time of that sample")
            .required("channel", INT, "The channel's place in all lists by channel, from 1")
            .required("channel_name", TEXT, "Its name")
            .optional(
                "module", INT, "The module that it sits in, from 1; null if the device has none")
            .required(
                "samples",
                INT,
                "The length of the minute, missing samples included; less in a recording's last")
            .required("missing", INT, "The samples that the channel lacks")
            .required(
                "flags",
                listOf(TEXT),
                "The flags of at least a tenth of the minute's windows, and gap if a tenth of its samples are missing");
    for (String flag : List.of("warm-up", "flat", "clipping", "lead-off", "mains", "motion")) {
      fields.optional(
          Lake.shareColumn(flag),
          FLOAT,
          "The share of the channel's whole windows that have the flag "
              + flag
              + "; null without any");
    }
    return fields
        .optional(
            "mains_share", FLOAT, "The share of the raw EMG's power that is at the mains frequency")
        .optional(
            "noise",
            FLOAT,
            "The filtered signal's RMS in the quietest twentieth of the minute, in the stream's unit")
        .optional(
            "snr_db",
            FLOAT,
            "The power of its loudest twentieth over that of its quietest, in dB; low too if the muscle rested throughout")
        .optional(
            "packets",
            LONG,
            "The packets received for the stream; null unless it came from a live device")
        .optional("lost_packets", LONG, "The packets lost, likewise")
        .schema();
  }

  static Schema gaps() {
    return Schemas.ofStream()
        .required("first_sample", LONG, "The number of the first missing sample in the recording")
        .required("samples", LONG, "How many are missing")
        .required("start_time", TIME, "The time of the first")
        .required("end_time", TIME, "The time just after the last")
        .optional(
            "channels",
            listOf(INT),
            "The channels whose gap has just this start and end, from 1; null for all")
        .required(
            "cause",
            TEXT,
            "packet-loss if a live link reported a loss; ended-early if the stream stopped over a second before the recording did; else missing, as for samples that are lost or too extreme to process")
        .schema();
  }

  static Schema contractions() {
    return Schemas.ofStream()
        .required("recipe", TEXT, "The id of the recipe")
        .required("onset_sample", LONG, "The number of its first sample in the EMG stream")
        .required("offset_sample", LONG, "That of the first sample after it")
        .required("onset_time", TIME, "The time of onset_sample")
        .required("offset_time", TIME, "The time of offset_sample")
        .required("duration_s", FLOAT, "From onset to offset, in seconds")
        .required("peak_time", TIME, "When it was strongest")
        .required("peak", FLOAT, "The highest RMS over 100 ms of any channel, in the stream's unit")
        .required("peak_channel", INT, "That channel, from 1")
        .required("modalities", listOf(TEXT), "Those that agreed, the stream's own first")
        .optional("label", TEXT, "The label of most of its windows")
        .required(
            "flags", listOf(TEXT), "gap, clipping or motion, if one of its windows has that flag")
        .required(
            "complete",
            BOOLEAN,
            "False if a gap, the recording's end or the limit of 10 minutes cut it short")
        .optional(
            "median_frequency",
            FLOAT,
            "At the onset by the fatigue trend, in Hz; null unless it is a long hold")
        .optional(
            "fatigue_slope",
            FLOAT,
            "The slope of the median frequency, in Hz a second, which fatigue makes negative; null likewise")
        .schema();
  }
}
