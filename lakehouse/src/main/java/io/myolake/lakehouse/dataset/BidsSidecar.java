package io.myolake.lakehouse.dataset;

import io.myolake.lakehouse.StoredRecording;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Micros;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Recording;
import io.myolake.schemas.StreamInfo;
import io.myolake.schemas.internal.Muscle;
import io.myolake.schemas.internal.RecordingFacts;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The JSON beside each of a recording's streams. What BIDS has no place for, such as names that are
 * not letters and digits, stands under the key Myolake.
 */
record BidsSidecar(
    Recording recording, String name, @Nullable String visit, List<StoredRecording.Totals> totals) {
  private static final int VERSION = 1;

  static boolean isEmg(StreamInfo stream) {
    return stream.modality() == Modality.EMG || stream.modality() == Modality.EMG_ENVELOPE;
  }

  /** The start is the time of the stream's sample 0. */
  Map<String, Object> of(BdfFile file, Instant start, List<Muscle> muscles) {
    StreamInfo stream = file.stream;
    Map<String, @Nullable Object> own =
        new TreeMap<>(
            Map.of(
                "version",
                VERSION,
                "study",
                recording.id().study(),
                "subject",
                recording.id().subject(),
                "session",
                recording.id().session(),
                "recording",
                name,
                "stream",
                stream.name(),
                "modality",
                stream.modality().toString(),
                "layout",
                stream.layout().toString(),
                "channels",
                stream.channels(),
                "samples",
                file.samples));
    own.put("unit", stream.unit());
    own.put("device", recording.device());
    own.put("placement", recording.placement());
    own.put("minimum", stream.attributes().get("minimum"));
    own.put("maximum", stream.attributes().get("maximum"));
    own.put("scale", file.scale);
    own.put("offset", file.offset);
    own.put(RecordingFacts.VISIT, visit);
    own.put(
        RecordingFacts.TIME_ZONE, RecordingFacts.zone(recording).map(ZoneId::getId).orElse(null));
    own.put(
        RecordingFacts.MUSCLES,
        isEmg(stream) && !muscles.stream().allMatch(Muscle.NONE::equals)
            ? muscles.stream().map(Muscle::toString).collect(Collectors.joining(","))
            : null);
    own.put("sourcedata", !file.exact);
    own.values().removeIf(Objects::isNull);
    Object mains =
        totals.stream()
            .map(StoredRecording.Totals::mains)
            .filter(Objects::nonNull)
            .map(Object.class::cast)
            .findFirst()
            .orElse("n/a");
    Map<String, Object> sidecar =
        new TreeMap<>(
            Map.of(
                "TaskName",
                "myolake",
                "SamplingFrequency",
                stream.rate(),
                "PowerLineFrequency",
                mains,
                "RecordingType",
                "continuous",
                "SoftwareFilters",
                "n/a",
                "EMGReference",
                "n/a",
                "EMGPlacementScheme",
                "Other",
                "EMGChannelCount",
                isEmg(stream) ? stream.channels().size() : 0,
                "RecordingDuration",
                (double) file.samples / stream.rate(),
                "EMGPlacementSchemeDescription",
                (stream.layout() == Layout.RING ? "Evenly spaced round the limb" : "Not stated")
                    + (recording.placement() == null ? "" : "; worn at " + recording.placement())));
    // As BIDS has it for the streams beside a recording. It holds also where the date is unknown.
    sidecar.put("StartTime", Micros.secondsBetween(recording.start(), start));
    sidecar.put("Myolake", own);
    return sidecar;
  }
}
