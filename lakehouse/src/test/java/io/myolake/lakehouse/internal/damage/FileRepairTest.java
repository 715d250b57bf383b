package io.myolake.lakehouse.internal.damage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeCase;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Sample;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.dataset.Split;
import io.myolake.lakehouse.internal.storage.Spares;
import io.myolake.lakehouse.upkeep.Withdrawal;
import io.myolake.lakehouse.write.Change;
import io.myolake.schemas.Frame;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class FileRepairTest extends LakeCase {
  private final List<String> told = new ArrayList<>();

  private List<Damage> damages() throws IOException {
    return DamageSearch.of(lake, DamageSearch.Depth.DEEP);
  }

  private void repair() throws IOException {
    FileRepair repair = new FileRepair(lake, "r1", told::add);
    List<Damage> damages = damages();
    repair.useSpares(damages);
    repair.setAside(damages);
    PinnedRepair.run(lake, told::add);
  }

  private List<String> losses() throws IOException {
    return Loss.all(lake).stream()
        .filter(loss -> loss.table() != LakeTable.GAPS)
        .map(
            loss ->
                loss.subject().name()
                    + " "
                    + loss.recording().session()
                    + " "
                    + (loss.frames() == null ? loss.table() : loss.frames()))
        .sorted()
        .toList();
  }

  @Test
  void aFlipAmongTheSamplesCostsTheFrameThatItHits() throws Exception {
    List<Frame> frames = new ArrayList<>(sample.addFrames("p1", "a", 40, 2000));
    Path file = sample.file(LakeTable.FRAMES, "p1");
    Sample.flip(file, Files.size(file) / 2, 2);

    repair();

    List<Frame> kept = sample.frames("p1");
    assertThat(frames).containsAll(kept);
    frames.removeAll(kept);
    assertThat(losses()).containsExactly("p1 a frame " + frames.get(0).sequence());
    assertThat(frames).hasSize(1);
    assertThat(damages()).isEmpty();
    upkeep();
    assertThat(files("frames/damaged"))
        .anyMatch(path -> path.toString().endsWith(file.getFileName() + ".damaged"));

    Withdrawal.plan(lake, new Subject("default", "p1"), List.of()).erase(lake);
    assertThat(files("frames")).noneMatch(path -> path.toString().contains(".parquet"));
    assertThat(losses()).isEmpty();
  }

  @Test
  void wheneverAFileOfFramesIsHitEachFrameIsKeptAsItWasOrNamed() throws Exception {
    Random random = new Random(2);
    Map<String, List<Frame>> sent = new TreeMap<>();
    for (int i = 0; i < 12; i++) {
      sent.put("p" + i, sample.addFrames("p" + i, "a", 6, 400));
      Path file = sample.file(LakeTable.FRAMES, "p" + i);
      Sample.flip(file, random.nextLong(Files.size(file)), random.nextInt(8));
    }

    repair();

    for (Map.Entry<String, List<Frame>> each : sent.entrySet()) {
      List<Loss.Frames> lost =
          Loss.all(lake).stream()
              .filter(loss -> loss.subject().name().equals(each.getKey()))
              .map(Loss::frames)
              .filter(Objects::nonNull)
              .toList();
      assertThat(sample.frames(each.getKey()))
          .isEqualTo(
              each.getValue().stream()
                  .filter(
                      frame ->
                          lost.stream()
                              .noneMatch(
                                  run ->
                                      run.first() <= frame.sequence()
                                          && frame.sequence() < run.end()))
                  .toList());
    }
  }

  @Test
  void aMissingFileOfSeveralSubjectsIsNamedForEach() throws Exception {
    lake.table(LakeTable.FRAMES).updateSpec().removeField("subject").commit();
    sample.addFrames("p1", "a", 3, 50);
    sample.addFrames("p3", "a", 3, 50);
    upkeep();
    Path shared = sample.file(LakeTable.FRAMES, "p1");
    List<Frame> sound = sample.addFrames("p2", "a", 3, 50);
    assertThat(sample.frames("p3")).hasSize(3);
    Files.delete(shared);

    repair();

    assertThat(losses())
        .containsExactly("p1 a frames from 0 to the end", "p3 a frames from 0 to the end");
    assertThat(sample.frames("p2")).isEqualTo(sound);
  }

  @Test
  void eachFileOfMetadataOrOfASmallTableIsReadFromItsSpareAndPutBack() throws Exception {
    sample.add("p1", "a", 0);
    upkeep();
    List<Path> small =
        Stream.concat(files("features/metadata").stream(), files("recordings/data").stream())
            .toList();
    assertThat(small).hasSize(4);
    Path spare = Spares.of(sample.file(LakeTable.TOTALS, "p1")).orElseThrow();
    for (int round = 0; round < 3; round++) {
      for (Path file :
          Stream.concat(small.stream(), round < 2 ? Stream.of(spare) : Stream.empty()).toList()) {
        switch (round) {
          case 0 -> Sample.flip(file, Files.size(file) - 30, 1);
          case 1 -> Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 200));
          default -> Files.delete(file);
        }
      }
      close();
      open();

      assertThat(sample.query("select count(*) from current_features")).containsExactly("[80]");
      assertThat(damages())
          .extracting(damage -> Path.of(damage.file()))
          .containsAll(small)
          .hasSize(round < 2 ? 5 : 4);
      repair();
      assertThat(damages()).isEmpty();
      assertThat(losses()).isEmpty();
    }
  }

  @Test
  void aManifestThatIsCutShortWithoutASpareIsNotTakenForFewerFiles() throws Exception {
    sample.add("p1", "a", 0);
    for (Path spare : files("features/spares")) {
      Files.delete(spare);
    }
    Path manifest =
        files("features/metadata").stream()
            .filter(file -> file.toString().endsWith("-m0.avro"))
            .findFirst()
            .orElseThrow();
    Files.write(
        manifest, Arrays.copyOf(Files.readAllBytes(manifest), (int) Files.size(manifest) - 40));

    assertThatThrownBy(() -> sample.query("from features"))
        .hasMessageContaining(manifest.toString());
    assertThatThrownBy(this::upkeep).hasMessageContaining(manifest.toString());
    assertThat(files("features/data")).hasSize(1);
    assertThat(damages()).extracting(Damage::remedy).containsExactly(Damage.Remedy.BACKUP);
  }

  @Test
  void aRecordingsRowComesBackFromItsFramesWhenItsSpareHasGoneToo() throws Exception {
    sample.addFrames("p1", "a", 2, 50);
    String row = "select * exclude (arrival, basis, method_version) from recordings";
    List<String> before = sample.query(row);
    Path file = sample.file(LakeTable.RECORDINGS, "p1");
    Files.delete(Spares.of(file).orElseThrow());
    Files.delete(file);

    repair();

    assertThat(sample.query(row)).isEqualTo(before);
    assertThat(losses()).containsExactly("p1 a recordings");
  }

  @Test
  void aDatasetGetsItsRowsBackOnlyIfTheTableStillHasJustThose() throws Exception {
    for (String subject : List.of("p1", "p2")) {
      sample.add(subject, "a", 0);
    }
    sample.dataset("d", Sample.selection(null), Split.By.NONE);
    List<String> exported = sample.export("d", folder.resolve("before"));
    List<Path> pinned = files("features/data");
    Path second = sample.file(LakeTable.FEATURES, "p2");
    sample.add("p1", "b", 0);
    sample.add("p2", "b", 0);
    upkeep();
    for (Path file : pinned) {
      Files.delete(file);
    }
    assertThatThrownBy(() -> sample.export("d", folder.resolve("damaged")))
        .hasMessageContaining("it is missing");
    repair();
    assertThat(sample.export("d", folder.resolve("after"))).isEqualTo(exported);
    assertThat(damages()).isEmpty();

    new Change(lake, LakeTable.FEATURES)
        .drop(
            new Subject("default", "p2").rows(),
            List.of("first_sample"),
            row -> row.whole("first_sample") == 100)
        .commit();
    DataFile again =
        Lake.plan(
                lake.table(LakeTable.FEATURES)
                    .newScan()
                    .useRef("dataset-d")
                    .filter(new Subject("default", "p2").rows()))
            .get(0);
    Files.delete(Path.of(again.location()));
    repair();
    assertThat(damages())
        .singleElement()
        .satisfies(damage -> assertThat(damage.datasets()).containsExactly("d"));
    assertThat(second).doesNotExist();
  }
}
