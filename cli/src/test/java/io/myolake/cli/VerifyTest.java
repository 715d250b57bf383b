package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.write.Change;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.iceberg.DataFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Damages the tables of a sound home behind Myolake's back. */
@Tag("slow")
@Timeout(180)
class VerifyTest {
  @TempDir Path folder;

  private static void drop(
      Lake lake, LakeTable table, String subject, String column, long first, long last)
      throws IOException {
    new Change(lake, table)
        .drop(
            new Subject("default", subject).rows(),
            List.of(column),
            row -> row.whole(column) >= first && row.whole(column) <= last)
        .commit();
  }

  @Test
  void namesEveryHoleAndWhatIsDoubled() throws IOException {
    Path home = folder.resolve("home");
    Path file = Call.recording(folder.resolve("a.csv"), 300_000, 1);
    Files.writeString(
        folder.resolve("manifest.csv"),
        "file,subject,session,rate\na.csv,it's,1,1000\na.csv,b,1,1000\na.csv,c,1,1000\na.csv,sound,1,1000\n");
    Call.of("run", "--manifest", folder.resolve("manifest.csv"), "--home", home).succeeds();
    Call.of("maintain", "--home", home).succeeds();
    assertThat(Call.of("verify", "--home", home).succeeds().out())
        .contains("nothing is missing or doubled");
    long frames =
        Long.parseLong(Call.sql(home, "select count(*) from frames where subject = 'b'").get(0));

    try (Lake lake = Lake.open(home.resolve("lake"))) {
      drop(lake, LakeTable.FRAMES, "b", "sequence", 1, 2);
      drop(lake, LakeTable.FRAMES, "b", "sequence", frames - 1, frames);
      drop(lake, LakeTable.FEATURES, "it's", "first_sample", 500, 600);
      drop(lake, LakeTable.FEATURES, "it's", "first_sample", 299_800, 299_800);
      for (LakeTable table : List.of(LakeTable.FEATURES, LakeTable.QUALITY)) {
        for (DataFile copy : lake.plan(table, new Subject("default", "c").rows())) {
          lake.table(table).newAppend().appendFile(copy).commit();
        }
      }
    }

    Call found = Call.of("verify", "--format", "csv", "--home", home);
    assertThat(found.status()).isEqualTo(1);
    assertThat(
            found
                .out()
                .lines()
                .skip(1)
                .map(
                    line ->
                        line.replace("default,", "")
                            .replace(",1," + file.getFileName(), "")
                            .replace("\"", "")))
        .contains(
            "missing,b,frames 1 to 2",
            "missing,b,frames from " + (frames - 1) + " to the end",
            "doubled,c,5997 in features of emg, from sample 0 on",
            "doubled,c,10 in quality",
            "missing,it's,features has 5993 windows of emg, and totals says 5997",
            "missing,it's,3 in features of emg: the windows from samples 500 to 600",
            "missing,it's,1 in features of emg: the windows from sample 299800")
        .noneMatch(line -> line.contains("sound"));
    Call.of("verify", "--subject", "sound", "--home", home).succeeds();
    assertThat(Call.of("verify", "--subject", "nobody", "--home", home).err())
        .contains("neither the tables nor an agent know of it");
  }
}
