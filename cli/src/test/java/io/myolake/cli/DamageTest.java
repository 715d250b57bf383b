package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Damages a home's files, and mends it as a user would. */
@Tag("slow")
@Timeout(400)
class DamageTest {
  private static final List<String> TABLES =
      Stream.of(LakeTable.values())
          .filter(
              table ->
                  table.isDerived() || Set.of(LakeTable.REJECTS, LakeTable.LOSSES).contains(table))
          .map(LakeTable::toString)
          .toList();

  @TempDir Path folder;

  private Path home() {
    return folder.resolve("home");
  }

  private Call call(Object... args) {
    return Call.of(Stream.concat(Stream.of(args), Stream.of("--home", home())).toArray());
  }

  private Path manifest(String subjects, int... days) throws IOException {
    StringBuilder rows = new StringBuilder("file,subject,session,rate,layout,start\n");
    for (String subject : subjects.split(",")) {
      for (int day : days) {
        Load.recording(
            folder.resolve(subject + day + ".csv"),
            60 * Load.RATE,
            new Random((subject + day).hashCode()));
        rows.append(
            "%s%d.csv,%1$s,day%2$d,%d,ring,2026-01-0%2$dT09:00:00Z\n"
                .formatted(subject, day, Load.RATE));
      }
    }
    return Files.writeString(folder.resolve("manifest.csv"), rows);
  }

  private List<String> rows(String condition) {
    return Call.sql(
        home(),
        TABLES.stream()
            .map(
                table ->
                    "select '%s', count(*), sum(hash(t::varchar)) from %1$s t where %s"
                        .formatted(table, condition))
            .collect(
                Collectors.joining(
                    " union all ",
                    "",
                    " union all select 'frames', count(*), sum(hash(subject, session, sequence, last, blocks)) from frames where "
                        + condition
                        + " order by 1")));
  }

  /** The largest that may hold a session. */
  private Path file(LakeTable table, String subject, int day) throws IOException {
    try (Lake lake = Lake.open(home().resolve("lake"))) {
      return lake
          .plan(
              table,
              Subject.rowsOf(
                  new RecordingId("default", subject, "day" + day, subject + day + ".csv")))
          .stream()
          .max(Comparator.comparingLong(DataFile::fileSizeInBytes))
          .flatMap(file -> Lake.path(lake.table(table), file))
          .orElseThrow();
    }
  }

  private static Path flip(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length / 2] ^= 4;
    return Files.write(file, bytes);
  }

  private static String failure(Call call) {
    assertThat(call.status()).as(call.out() + call.err()).isEqualTo(1);
    return call.out() + call.err();
  }

  @Test
  void damageIsNamedAndNeverUsedAndTheOriginalsMendIt() throws IOException {
    Path manifest = manifest("flipped,gone,cut,sound", 1, 2);
    call("run", "--manifest", manifest, "--step", "200ms").succeeds();
    call("reprocess", "--subject", "cut", "--step", "100ms").succeeds();
    call("maintain").succeeds();
    call("dataset", "create", "d", "--subject", "gone", "--split", "none").succeeds();
    List<String> undisturbed = rows("true");
    assertThat(Call.sql(home(), "select bool_or(mav <> mav_corrected) from features"))
        .containsExactly("true");
    assertThat(call("repair").succeeds().out()).contains("Nothing is damaged");

    Path flipped = flip(file(LakeTable.FRAMES, "flipped", 1));
    Path gone = file(LakeTable.FEATURES, "gone", 2);
    Files.delete(gone);
    Path cut = file(LakeTable.FEATURES, "cut", 1);
    Files.write(cut, Arrays.copyOf(Files.readAllBytes(cut), 1000));

    assertThat(failure(call("status")))
        .contains("storage-damaged", gone.toString(), cut.toString());
    assertThat(
            failure(call("verify", "--deep", "--format", "csv"))
                .lines()
                .filter(line -> line.startsWith("damaged")))
        .satisfiesExactlyInAnyOrder(
            line ->
                assertThat(line)
                    .contains(
                        "flipped,day1,flipped1.csv",
                        flipped.toString(),
                        "fails its checksum",
                        "run the original files again"),
            line ->
                assertThat(line)
                    .contains(
                        "gone,day2,gone2.csv",
                        gone.toString(),
                        "it is missing",
                        "datasets pin it",
                        "derives its rows again"),
            line ->
                assertThat(line)
                    .contains("cut,day1,cut1.csv", cut.toString(), "it has 1000 bytes"));
    assertThat(failure(call("sql", "select channels from samples where subject = 'flipped'")))
        .contains(flipped.toString());
    call("dataset", "create", "others", "--subject", "sound", "--split", "none").succeeds();
    assertThat(failure(call("dataset", "create", "all", "--split", "none"))).contains("repair");
    assertThat(failure(call("maintain"))).contains(flipped.toString());
    assertThat(failure(call("reprocess")))
        .contains("Cannot reprocess subject \"flipped\"", "Reprocessed 2 recordings of 1 subject");
    assertThat(failure(call("run", "--manifest", manifest, "--step", "200ms")))
        .contains("its stored copy is damaged", "7 already there");
    assertThat(call("repair").status()).isEqualTo(2);

    assertThat(call("repair", "--yes").succeeds().out())
        .contains(
            "Nothing is damaged any more",
            "Lost of recording \"flipped1.csv\"",
            "Gave the tag \"dataset-d\"");
    assertThat(rows("true"))
        .filteredOn(row -> !undisturbed.contains(row))
        .extracting(row -> row.split(",")[0])
        .containsExactly("frames", "gaps", "losses");
    assertThat(
            Call.sql(
                home(),
                "select (select sum(samples) from gaps) + (select count(*) from samples where subject = 'flipped')"))
        .containsExactly(String.valueOf(120 * Load.RATE));
    assertThat(failure(call("verify", "--deep")))
        .contains("lost", "Run the original file again")
        .doesNotContain("damaged  ");
    assertThat(call("status").succeeds().out()).contains("rows-lost");

    assertThat(call("run", "--manifest", manifest, "--step", "200ms").succeeds().out())
        .contains("1 stored, 7 already there");
    assertThat(rows("true")).isEqualTo(undisturbed);
    call("verify", "--deep").succeeds();
    call("train", "d").succeeds();
  }

  @Test
  void aMissingFileStopsNobodyWhenTheStateHasGoneToo() throws IOException {
    call("run", "--manifest", manifest("hit,sound", 1, 2), "--step", "200ms").succeeds();
    call("maintain").succeeds();
    Files.delete(file(LakeTable.FRAMES, "hit", 1));
    flip(file(LakeTable.FRAMES, "hit", 2));
    try (Stream<Path> state = Files.walk(home().resolve("state"))) {
      state.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
    }

    Call later = call("run", "--manifest", manifest("hit,sound", 3), "--step", "200ms").succeeds();
    assertThat(later.out()).contains("2 stored");
    assertThat(later.err()).contains("The features of 1 recordings are stale", "hit3.csv");

    call("repair", "--yes").succeeds();
    assertThat(
            Call.sql(
                home(), "select first_sample, samples, cause from gaps where session = 'day1'"))
        .containsExactly("0," + 60 * Load.RATE + ",missing");
    assertThat(
            call("run", "--manifest", manifest("hit,sound", 1, 2, 3, 4), "--step", "200ms")
                .succeeds()
                .out())
        .contains("4 stored, 4 already there");
    call("verify", "--deep").succeeds();

    List<String> mended = rows("true");
    Files.move(home(), folder.resolve("mended"));
    call("run", "--manifest", manifest("hit,sound", 1, 2, 3, 4), "--step", "200ms").succeeds();
    assertThat(mended).isEqualTo(rows("true"));
  }
}
