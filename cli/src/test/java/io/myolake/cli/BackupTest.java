package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.settings.Clients;
import io.myolake.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.iceberg.expressions.Expressions;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.AuthenticationException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Backups, changes and retention, on a home with real frames. */
@Tag("slow")
@Timeout(400)
class BackupTest {
  private static final String ROWS =
      "select (select bit_xor(hash(f::text)) from frames f), (select count(*) from features), (select count(*) from outcomes)";

  @TempDir Path folder;
  private Path home;

  private Call call(Object... args) {
    return Call.of(Stream.concat(Stream.of(args), Stream.of("--home", home)).toArray());
  }

  private void store(int day) throws IOException {
    call(
            "run",
            Call.recording(folder.resolve(day + ".csv"), 3000, day),
            "--rate",
            200,
            "--subject",
            "p1",
            "--session",
            day,
            "--start",
            "2020-01-01T0" + day + ":00:00Z")
        .succeeds();
  }

  private static List<Path> files(Path below) throws IOException {
    try (Stream<Path> all = Files.walk(below)) {
      return all.filter(file -> file.toString().endsWith(".parquet")).sorted().toList();
    }
  }

  /** Has an enrolled agent send a recording, and gives how that ended. */
  private Call send(String agent, int day) throws IOException {
    return Call.of(
        "agent",
        "--replay",
        Call.recording(folder.resolve(day + ".csv"), 400, day),
        "--rate",
        200,
        "--speed",
        50,
        "--study",
        "ward",
        "--subject",
        "p1",
        "--session",
        day,
        "--settings",
        folder.resolve(agent + ".yaml"),
        "--home",
        folder.resolve(agent));
  }

  @Test
  void agentsGoOnWithTheirCredentialsAfterARestore() throws Exception {
    home = Files.createDirectories(folder.resolve("home"));
    Path backup = folder.resolve("backup");
    Files.writeString(
        home.resolve("settings.yaml"),
        "{broker: {login: password, listen: '127.0.0.1:%d'}, kafka: {partitions: 3}, http: {listen: '127.0.0.1:0'}, flink: {checkpoint-every: 1s}}"
            .formatted(Call.freePort()));
    String days = "select distinct session from frames order by 1";
    try (Daemon up = new Daemon(folder, "up", "--home", home).saying("Up: ")) {
      call(
              "enrol",
              "kept",
              "--study",
              "ward",
              "--subject",
              "p1",
              "--out",
              folder.resolve("kept.yaml"))
          .succeeds();
      call("enrol", "revoked", "--study", "ward", "--out", folder.resolve("revoked.yaml"))
          .succeeds();
      call("revoke", "revoked").succeeds();
      send("kept", 1).succeeds();
      Call.patiently()
          .until(() -> Call.sql(home, "select count(*) from totals").equals(List.of("1")));
      call("backup", backup).succeeds();
    }

    Files.move(home, folder.resolve("gone"));
    home = folder.resolve("anew");
    call("restore", backup).succeeds();

    assertThat(home.resolve("kafka/myolake.frames.ward-2")).exists();
    assertThat(home.resolve("kafka/myolake.frames.ward-3")).doesNotExist();
    try (Daemon up = new Daemon(folder, "up", "--home", home).saying("Up: ")) {
      assertThat(call("enrol").succeeds().out()).contains("kept").doesNotContain("revoked");
      send("kept", 2).succeeds();
      assertThatThrownBy(() -> logIn("revoked"))
          .hasRootCauseInstanceOf(AuthenticationException.class);
      Call.patiently()
          .untilAsserted(() -> assertThat(Call.sql(home, days)).containsExactly("1", "2"));
    }
  }

  private void logIn(String agent) throws Exception {
    Settings credential = Settings.load(folder.resolve(agent + ".yaml"), folder, Map.of());
    try (Admin admin = Admin.create(new HashMap<String, Object>(Clients.kafka(credential)))) {
      admin.listTopics().names().get();
    }
  }

  @Test
  void aBackupMendsAndRestoresAHome() throws Exception {
    home = folder.resolve("home");
    Path backup = folder.resolve("backup");
    store(1);
    call("dataset", "create", "d").succeeds();
    store(2);
    Files.writeString(home.resolve("settings.yaml"), "backup: {to: '" + backup + "'}");
    assertThat(call("status").out()).contains("backup-old", "frames ", "Disk");
    call("backup", backup).succeeds();
    assertThat(call("status").out()).doesNotContain("backup-old");
    FileTime copied = Files.getLastModifiedTime(files(backup.resolve("data/frames")).get(0));
    Files.write(backup.resolve("index-7.json.gz"), new byte[] {0x1f, (byte) 0x8b, 8});
    call("backup", backup).succeeds();
    assertThat(Files.getLastModifiedTime(files(backup.resolve("data/frames")).get(0)))
        .isEqualTo(copied);
    assertThat(call("backup", folder).err()).contains("it has other files");
    List<String> rows = Call.sql(home, ROWS);

    // Upkeep merges the files, so the backup has none of their names.
    call("maintain").succeeds();
    for (Path file : files(home.resolve("lake/warehouse/myolake/frames/data"))) {
      Files.delete(file);
    }
    assertThat(call("repair", "--from", backup, "--yes").succeeds().out())
        .contains("from the backup")
        .doesNotContain("Lost");
    assertThat(Call.sql(home, ROWS)).isEqualTo(rows);
    call("verify", "--deep").succeeds();

    assertThat(call("restore", backup).err()).contains("it is in use");
    Files.move(home, folder.resolve("gone"));
    home = folder.resolve("anew");
    call("restore", backup).succeeds();
    assertThat(Call.sql(home, ROWS)).isEqualTo(rows);
    assertThat(home.resolve("settings.yaml")).exists();
    call("train", "d").succeeds();
    store(3);
    call("verify", "--deep").succeeds();
    try (Lake lake = Lake.open(home.resolve("lake"))) {
      assertThat(lake.plan(LakeTable.FRAMES, Expressions.alwaysTrue()))
          .allMatch(
              file ->
                  Path.of(file.location()).startsWith(home)
                      && Files.exists(Path.of(file.location())));
    }

    Files.writeString(home.resolve("settings.yaml"), "keep: {derived-days: 30}");
    String outcomes = "select outcome, value from outcomes order by all";
    List<String> before = Call.sql(home, outcomes);
    call("maintain").succeeds();
    assertThat(call("sql", "select distinct session from features", "--format", "csv"))
        .satisfies(
            query -> {
              assertThat(query.out().lines()).containsExactly("session", "1");
              assertThat(query.err()).contains("expired for 2 recordings");
            });
    assertThat(call("sql", "from features where start_time > '2021-01-01'").err())
        .doesNotContain("expired");
    call("verify").succeeds();
    assertThat(Call.sql(home, outcomes)).isNotEmpty().isEqualTo(before);
    String last = Call.sql(home, "select max(number) from changes").get(0);
    call("reprocess", "--session", 2).succeeds();
    call("recording", "exclude", "--session", 3, "--reason", "loose", "--yes").succeeds();
    call("maintain").succeeds();
    assertThat(Call.sql(home, "select distinct session from features order by 1"))
        .containsExactly("1", "2");
    assertThat(call("changes", "--since", last, "--format", "csv").succeeds().out())
        .containsSubsequence("reprocessed,default,p1,2", "amended,default,p1,3")
        .doesNotContain("stored");
    assertThat(
            Call.sql(
                home,
                "select string_agg(change, ' ' order by number) from changes where session = '1'"))
        .containsExactly("stored ended");
  }
}
