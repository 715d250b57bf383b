package io.myolake.lakehouse.dataset;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredFrames;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.study.Amendment;
import io.myolake.lakehouse.sql.Database;
import io.myolake.schemas.Block;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.StreamInfo;
import io.myolake.schemas.internal.Muscle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes the recordings of a dataset as BIDS EMG, with a file for each stream. */
final class BidsExport {
  private static final int LONGEST_LABEL = 40;
  private static final int LONGEST_CHANNEL = 16;
  private static final String ANNOTATIONS = "pinned_annotations";

  private final Lake lake;
  private final Windows windows;
  private final Path root;
  private final @Nullable Pseudonyms pseudonyms;

  /** From a folder to what its names have been turned into. */
  private final Map<String, Map<String, String>> labels = new HashMap<>();

  private final Map<Path, List<String>> scans = new LinkedHashMap<>();
  private final Map<String, BidsFacts.Written> sessions = new LinkedHashMap<>();

  /** The names that the sidecars give, each with its session's place before it. */
  private final Set<String> names = new HashSet<>();

  private int rounded;

  /** A stream, and the time of its sample 0. */
  private record Part(BdfFile file, BidsEvents events, Instant start, List<Muscle> muscles) {}

  BidsExport(Lake lake, Windows windows, Path root, @Nullable Pseudonyms pseudonyms) {
    this.lake = lake;
    this.windows = windows;
    this.root = root;
    this.pseudonyms = pseudonyms;
  }

  void write(ExportColumns columns, Consumer<String> warnings) throws IOException, SQLException {
    List<RecordingId> ids = windows.recordings();
    Map<RecordingId, StoredRecording> stored =
        ids.isEmpty() ? Map.of() : StoredRecording.ofSubjects(lake, ids);
    requireUnchanged(ids);
    boolean annotated = windows.dataset.snapshots().containsKey(LakeTable.ANNOTATIONS.toString());
    Map<List<String>, String> visits = new HashMap<>();
    try (Database study =
        Database.open(lake, "study_sessions", ids.stream().map(Subject::of).distinct().toList())) {
      study.read(
          "select subject, session, visit from study_sessions where visit is not null",
          row -> visits.put(List.of(row.getString(1), row.getString(2)), row.getString(3)));
    }
    for (Map.Entry<Subject, List<RecordingId>> subject :
        ids.stream()
            .collect(Collectors.groupingBy(Subject::of, LinkedHashMap::new, Collectors.toList()))
            .entrySet()) {
      StoredFrames frames = new StoredFrames(lake, subject.getKey());
      if (annotated) {
        windows.database.addTagged(
            ANNOTATIONS,
            LakeTable.ANNOTATIONS,
            Dataset.tag(windows.dataset.name()),
            List.of(subject.getKey()));
      }
      for (RecordingId id : subject.getValue()) {
        recording(
            requireNonNull(stored.get(id)),
            frames,
            annotated
                ? new AnnotatedMarks(windows.database, ANNOTATIONS, id)::applyTo
                : block -> block,
            visits.get(List.of(id.subject(), id.session())));
      }
    }
    for (Map.Entry<Path, List<String>> session : scans.entrySet()) {
      Files.write(session.getKey(), session.getValue());
    }
    new BidsFacts(windows, columns).write(root, sessions.values());
    Files.writeString(root.resolve(".bidsignore"), "card.json\n");
    Card.write(
        root.resolve("dataset_description.json"),
        new TreeMap<>(
            Map.of(
                "Name",
                pseudonyms == null
                    ? windows.dataset.name()
                    : pseudonyms.study(windows.dataset.study()),
                "BIDSVersion",
                "1.11.0",
                "DatasetType",
                "raw")));
    if (rounded > 0) {
      warnings.accept(
          rounded
              + " streams have gaps or values that BDF's 24 bits cannot hold. Myolake reads them back exactly from sourcedata; other programs read them rounded");
    }
  }

  /** A dataset pins features, and no frames. */
  private void requireUnchanged(List<RecordingId> ids) throws IOException {
    Set<RecordingId> wanted = Set.copyOf(ids);
    for (Amendment each : Amendment.all(lake)) {
      if (each.time().isAfter(windows.dataset.created())
          && wanted.contains(each.formerId())
          && each.changesFrames()) {
        throw new IOException(
            "Cannot export the recordings of \""
                + windows.dataset.name()
                + "\": "
                + each.formerId()
                + " has been removed or changed since it was made. Make a new dataset");
      }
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

  private void recording(
      StoredRecording stored,
      StoredFrames frames,
      UnaryOperator<Block> annotating,
      @Nullable String visit)
      throws IOException {
    RecordingId id = stored.id();
    Recording recording =
        pseudonyms == null ? stored.recording() : pseudonyms.of(stored.recording());
    Map<String, Part> parts = measure(stored, frames, annotating);
    String subject = "sub-" + label("", recording.id().subject());
    String session = "ses-" + label(subject, recording.id().session());
    String place = subject + "_" + session;
    Path folder = Files.createDirectories(root.resolve(subject).resolve(session).resolve("emg"));
    label(place, recording.id().name());
    int number = requireNonNull(labels.get(place)).size();
    String run = place + "_task-myolake_run-" + number;
    // A recording's name is mostly its file's path.
    String file = recording.id().name().replaceFirst("(?s).*[/\\\\](?=.)", "");
    String name = names.add(place + "/" + file) ? file : file + "#" + number;
    sessions.merge(
        place,
        new BidsFacts.Written(
            id, subject, session, recording.startKnown() ? recording.start() : null, visit),
        BinaryOperator.minBy(
            Comparator.comparing(each -> Objects.requireNonNullElse(each.start(), Instant.MAX))));
    try {
      for (Part part : parts.values()) {
        String base =
            run + (parts.size() == 1 ? "" : "_recording-" + label(run, part.file.stream.name()));
        Instant start = recording.startKnown() ? part.start : null;
        begin(part, folder, base, start);
        Card.write(
            folder.resolve(base + "_emg.json"),
            new BidsSidecar(
                    recording,
                    parts.size() == 1 ? name : name + "#" + part.file.stream.name(),
                    visit,
                    stored.totals())
                .of(part.file, part.start, part.muscles));
        scans
            .computeIfAbsent(
                folder.resolveSibling(place + "_scans.tsv"),
                key -> new ArrayList<>(List.of("filename\tacq_time")))
            .add("emg/" + base + "_emg.bdf\t" + Objects.toString(start, "n/a"));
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

  /** Its streams by their real names. */
  private Map<String, Part> measure(
      StoredRecording stored, StoredFrames frames, UnaryOperator<Block> annotating)
      throws IOException {
    Map<String, Part> parts = new LinkedHashMap<>();
    Map<String, Integer> places = new HashMap<>();
    frames.read(
        stored.id(),
        frame -> {
          for (Block own : frame.frame().blocks()) {
            String name = own.stream().name();
            places.putIfAbsent(name, places.size() + 1);
            Block block =
                pseudonyms == null
                    ? annotating.apply(own)
                    : pseudonyms.of(
                        stored.id(), annotating.apply(own), requireNonNull(places.get(name)));
            Part part =
                parts.computeIfAbsent(
                    name,
                    key ->
                        new Part(
                            new BdfFile(block),
                            new BidsEvents(),
                            block.clock().timeOf(0),
                            Muscle.of(stored.recording(), own.stream())));
            if (block.firstSample() < part.file.samples
                || block.endSample() > Integer.MAX_VALUE
                || !block.stream().equals(part.file.stream)) {
              throw new IOException(
                  "Cannot export "
                      + stored.id()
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
    return parts;
  }

  private void begin(Part part, Path folder, String base, @Nullable Instant start)
      throws IOException {
    BdfFile file = part.file;
    StreamInfo stream = file.stream;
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
        start);
    rounded += file.exact ? 0 : 1;
    part.events.missing(file.samples, file.padding());
    part.events.write(folder.resolve(base + "_events.tsv"), stream.rate(), channels);
    String rest =
        (BidsSidecar.isEmg(stream) ? "\tEMG\t" : "\tMISC\t")
            + (stream.unit() == null ? "n/a" : BidsEvents.cell(stream.unit()));
    boolean muscles = !part.muscles.stream().allMatch(Muscle.NONE::equals);
    List<String> lines =
        new ArrayList<>(List.of("name\ttype\tunits" + (muscles ? "\ttarget_muscle" : "")));
    for (int i = 0; i < channels.size(); i++) {
      Muscle muscle = part.muscles.get(i);
      lines.add(
          channels.get(i)
              + rest
              + (!muscles ? "" : muscle.equals(Muscle.NONE) ? "\tn/a" : "\t" + muscle));
    }
    Files.write(folder.resolve(base + "_channels.tsv"), lines);
  }
}
