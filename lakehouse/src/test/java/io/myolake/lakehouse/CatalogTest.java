package io.myolake.lakehouse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.lakehouse.internal.storage.CatalogRepair;
import io.myolake.lakehouse.internal.storage.LastCommit;
import io.myolake.lakehouse.sql.Query;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A catalog that does not fit its warehouse never passes for sound. */
class CatalogTest extends LakeCase {
  private Path catalog() {
    return folder.resolve("lake/catalog.db");
  }

  private void refusedUntilRepaired(String reason, int sessions) throws Exception {
    assertThatThrownBy(() -> Lake.create(folder.resolve("lake")))
        .hasMessageContainingAll(catalog().toString(), reason, "repair --yes");
    assertThatThrownBy(
            () -> {
              try (Lake older = Lake.open(folder.resolve("lake"))) {
                Query.run(older, "from features", row -> {});
              }
            })
        .hasMessageContaining(reason);

    CatalogRepair.run(LakeAddress.of(folder.resolve("lake")), line -> {});

    open();
    upkeep();
    assertThat(sample.query("select count(*) from current_features"))
        .containsExactly("[" + 80 * sessions + "]");
  }

  @Test
  void oneThatIsASingleCommitBehindIsRefused() throws Exception {
    sample.add("p1", "a", 0);
    close();
    byte[] older = Files.readAllBytes(catalog());
    open();
    sample.add("p1", "b", 0);
    close();
    Files.write(catalog(), older);
    refusedUntilRepaired("older than the files", 2);
  }

  @Test
  void theLogOfAnEarlierCopyIsFoundOutWithoutNotesToo() throws Exception {
    sample.add("p1", "a", 0);
    Path log = catalog().resolveSibling("catalog.db-wal");
    byte[] earlier = Files.readAllBytes(log);
    sample.add("p1", "b", 0);
    sample.add("p1", "c", 0);
    close();
    Files.write(log, earlier);
    for (Path file : files("")) {
      if (file.endsWith(LastCommit.FILE)) {
        Files.delete(file);
      }
    }
    refusedUntilRepaired("older than the files", 3);
  }

  @ParameterizedTest
  @CsvSource({"-1, it is missing", "0, it is missing", "5000, it is damaged"})
  void oneThatIsGoneOrCutShortIsTakenFromTheWarehouse(int length, String reason) throws Exception {
    sample.add("p1", "a", 0);
    close();
    if (length < 0) {
      Files.delete(catalog());
    } else {
      Files.write(catalog(), Arrays.copyOf(Files.readAllBytes(catalog()), length));
    }
    refusedUntilRepaired(reason, 1);
  }

  @Test
  void aCopyThatLacksTheLastCommitsFilesGoesBackToOneThatIsWhole() throws Exception {
    sample.add("p1", "a", 0);
    close();
    byte[] older = Files.readAllBytes(catalog());
    open();
    sample.add("p1", "b", 0);
    sample.add("p2", "c", 0);
    Files.delete(sample.file(LakeTable.FEATURES, "p2"));
    close();
    Files.write(catalog(), older);
    refusedUntilRepaired("older than the files", 2);
  }

  @Test
  void theFileOfACommitThatHasFailedIsNoSignOfThat() throws Exception {
    sample.add("p1", "a", 0);
    Path current =
        files("features/metadata").stream()
            .filter(file -> file.toString().endsWith(".json"))
            .reduce((first, last) -> last)
            .orElseThrow();
    int next = LastCommit.version(current.toString()).orElseThrow() + 1;
    Path failed =
        Files.copy(current, current.resolveSibling("%05d-failed.metadata.json".formatted(next)));
    close();
    open();

    upkeep();

    // It could still have reached the catalog, so upkeep has made a commit of its own before it
    // deleted anything.
    assertThat(LastCommit.isBehind(lake.table(LakeTable.FEATURES), next)).isFalse();
    sample.add("p1", "b", 0);
    upkeep();
    assertThat(failed).doesNotExist();
  }
}
