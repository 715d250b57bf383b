package io.myolake.lakehouse.dataset;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.StoredFrames;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.schemas.Block;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.StreamInfo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes the recordings of a dataset as BIDS EMG, with a file for each stream. What BIDS has no
 * place for, such as names that are not letters and digits, stands in each sidecar under the key
 * Myolake.
 */
final class BidsExport {
  private static final int VERSION = 1;
  private static final int LONGEST_LABEL = 40;
  private static final int LONGEST_CHANNEL = 16;

  private final Path root;

  /** From a folder to what its names have been turned into. */
  private final Map<String, Map<String, String>> labels = new HashMap<>();

  private final Map<Path, List<String>> scans = new LinkedHashMap<>();
  private int rounded;

  private record Part(BdfFile file, BidsEvents events) {}

  private BidsExport(Path root) {
    this.root = root;
  }

  static void write(Lake lake, Windows windows, Path root, Consumer<String> warnings)
      throws IOException, SQLException {
    BidsExport export = new BidsExport(root);
    List<RecordingId> ids = windows.recordings();
    Map<RecordingId, StoredRecording> stored = StoredRecording.ofSubjects(lake, ids);
    List<String> participants = new ArrayList<>(List.of("participant_id"));
    for (Map.Entry<Subject, List<RecordingId>> subject :
        ids.stream()
            .collect(Collectors.groupingBy(Subject::of, LinkedHashMap::new, Collectors.toList()))
            .entrySet()) {
      StoredFrames frames = new StoredFrames(lake, subject.getKey());
      participants.add("sub-" + export.label("", subject.getKey().name()));
      for (RecordingId id : subject.getValue()) {
        export.recording(requireNonNull(stored.get(id)), frames);
      }
    }
    for (Map.Entry<Path, List<String>> session : export.scans.entrySet()) {
      Files.write(session.getKey(), session.getValue());
    }
    Files.write(root.resolve("participants.tsv"), participants);
    Files.writeString(root.resolve(".bidsignore"), "card.json\n");
    Card.write(
        root.resolve("dataset_description.json"),
        new TreeMap<>(
            Map.of("Name", windows.dataset.name(), "BIDSVersion", "1.11.0", "DatasetType", "raw")));
    if (export.rounded > 0) {
      warnings.accept(
          export.rounded
              + " streams have gaps or values that BDF's 24 bits cannot hold. Myolake reads them back exactly from sourcedata; other programs read them rounded");
    }
  }

  /** Letters and digits that tell a name from the others of its place, whatever their case. */
  private String label(String place, String name) {
    Map<String, String> known = labels.computeIfAbsent(place, key -> new HashMap<>());
    if (!known.containsKey(name)) {
      String plain = name.replaceAll("[^A-Za-z0-9]", "");
      known.put(name, unused(plain.isEmpty() ? "x" : plain, LONGEST_LABEL, known.values()));
    }
    return requireNonNull(known.get(name));
  }

  private static String unused(String wanted, int longest, Collection<String> taken) {
    for (int copy = 1; ; copy++) {
      String ending = copy == 1 ? "" : "x" + copy;
      String name =
          wanted.substring(0, Math.min(wanted.length(), longest - ending.length())).strip()
              + ending;
      if (taken.stream().noneMatch(name::equalsIgnoreCase)) {
        return name;
      }
    }
  }

  private void recording(StoredRecording stored, StoredFrames frames) throws IOException {
    Recording recording = stored.recording();
    RecordingId id = stored.id();
    Map<String, Part> parts = new LinkedHashMap<>();
    frames.read(
        id,
        frame -> {
          for (Block block : frame.frame().blocks()) {
            Part part =
                parts.computeIfAbsent(
                    block.stream().name(), name -> new Part(new BdfFile(block), new BidsEvents()));
            if (block.firstSample() < part.file.samples
                || block.endSample() > Integer.MAX_VALUE
                || !block.stream().equals(part.file.stream)) {
              throw new IOException(
                  "Cannot export "
                      + id
                      + ": frame "
                      + frame.frame().sequence()
                      + " contradicts those before it, or lies past the limit of "
                      + Integer.MAX_VALUE
                      + " samples. Leave the recording out");
            }
            part.file.measure(block);
            part.events.add(block);
          }
        });
    String subject = "sub-" + label("", id.subject());
    String session = "ses-" + label(subject, id.session());
    String place = subject + "_" + session;
    Path folder = Files.createDirectories(root.resolve(subject).resolve(session).resolve("emg"));
    label(place, id.name());
    String run = place + "_task-myolake_run-" + requireNonNull(labels.get(place)).size();
    try {
      for (Part part : parts.values()) {
        String base =
            run + (parts.size() == 1 ? "" : "_recording-" + label(run, part.file.stream.name()));
        begin(
            stored,
            part,
            folder,
            base,
            parts.size() == 1 ? id.name() : id.name() + "#" + part.file.stream.name());
        scans
            .computeIfAbsent(
                folder.resolveSibling(place + "_scans.tsv"),
                file -> new ArrayList<>(List.of("filename\tacq_time")))
            .add(
                "emg/"
                    + base
                    + "_emg.bdf\t"
                    + (recording.startKnown() ? recording.start() : "n/a"));
      }
      frames.read(
          id,
          frame -> {
            for (Block block : frame.frame().blocks()) {
              requireNonNull(parts.get(block.stream().name())).file.write(block);
            }
          });
    } finally {
      for (Part part : parts.values()) {
        part.file.close();
      }
    }
  }

  private void begin(StoredRecording stored, Part part, Path folder, String base, String name)
      throws IOException {
    BdfFile file = part.file;
    StreamInfo stream = file.stream;
    Recording recording = stored.recording();
    List<String> channels = new ArrayList<>();
    stream
        .channels()
        .forEach(
            channel ->
                channels.add(
                    unused(channel.replaceAll("[^\\w.-]|^[.-]", "_"), LONGEST_CHANNEL, channels)));
    file.open(
        folder.resolve(base + "_emg.bdf"),
        root.resolve("sourcedata").resolve(base + "_emg.f64.gz"),
        channels,
        recording.startKnown() ? recording.start() : null);
    rounded += file.exact ? 0 : 1;
    part.events.missing(file.samples, file.padding());
    part.events.write(folder.resolve(base + "_events.tsv"), stream.rate(), channels);
    boolean emg = stream.modality() == Modality.EMG || stream.modality() == Modality.EMG_ENVELOPE;
    String unit = stream.unit() == null ? "n/a" : BidsEvents.cell(stream.unit());
    Files.write(
        folder.resolve(base + "_channels.tsv"),
        Stream.concat(
                Stream.of("name\ttype\tunits"),
                channels.stream().map(channel -> channel + (emg ? "\tEMG\t" : "\tMISC\t") + unit))
            .toList());
    Card.write(
        folder.resolve(base + "_emg.json"), sidecar(stored, file, name, emg ? channels.size() : 0));
  }

  private static Map<String, Object> sidecar(
      StoredRecording stored, BdfFile file, String name, int emgChannels) {
    StreamInfo stream = file.stream;
    Recording recording = stored.recording();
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
    own.put("sourcedata", !file.exact);
    own.values().removeIf(Objects::isNull);
    Object mains =
        stored.totals().stream()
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
                emgChannels,
                "RecordingDuration",
                (double) file.samples / stream.rate(),
                "EMGPlacementSchemeDescription",
                (stream.layout() == Layout.RING ? "Evenly spaced round the limb" : "Not stated")
                    + (recording.placement() == null ? "" : "; worn at " + recording.placement())));
    sidecar.put("Myolake", own);
    return sidecar;
  }
}
