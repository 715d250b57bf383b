package io.myolake.lakehouse.dataset.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PartialOutputTest {
  /** With an id that no process has. */
  private static final String LEFTOVER = ".myolake-partial-2000000000";

  @TempDir Path place;

  private static void fail(Path file) throws IOException {
    Files.writeString(file, "half");
    throw new IOException("No space");
  }

  @Test
  void aFileIsReplacedOnlyByAWholeOne() throws Exception {
    Path file = place.resolve("report.html");
    assertThatThrownBy(() -> PartialOutput.file(file, PartialOutputTest::fail))
        .hasMessage("No space");
    assertThat(place).isEmptyDirectory();

    Files.writeString(file, "old");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
    Path link = Files.createSymbolicLink(place.resolve("link"), file);
    Files.writeString(
        place.resolve("report.html.myolake-partial-" + ProcessHandle.current().pid()), "half");
    PartialOutput.file(
        link,
        partial -> {
          Files.writeString(partial, "new");
          assertThat(file).hasContent("old");
        });
    assertThat(file).hasContent("new");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    assertThat(place.toFile().list()).containsOnly("report.html", "link");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFolderIsFilledWholeOrNotAtAll(boolean exists) throws Exception {
    Path folder = place.resolve("out");
    Files.createDirectories(
        (exists ? folder.resolve(LEFTOVER) : place.resolve("out" + LEFTOVER)).resolve("sub-1"));
    assertThatThrownBy(() -> PartialOutput.folder(folder, "card", at -> fail(at.resolve("data"))))
        .hasMessage("No space");
    assertThat(exists ? folder : place).isEmptyDirectory();

    PartialOutput.folder(
        folder,
        "card",
        partial -> {
          Files.writeString(partial.resolve("data"), "all");
          Files.writeString(partial.resolve("card"), "");
          assertThat(exists ? folder.resolve("data") : folder).doesNotExist();
        });
    assertThat(folder.toFile().list()).containsOnly("data", "card");
    assertThat(place.toFile().list()).containsOnly("out");
  }

  @Test
  void theWorkOfARunningExportIsLeftAlone() throws Exception {
    Path running =
        Files.createDirectory(
            place.resolve(
                ".myolake-partial-" + ProcessHandle.current().parent().orElseThrow().pid()));
    assertThatThrownBy(() -> PartialOutput.folder(place, "card", partial -> {}))
        .hasMessageEndingWith("it exists and is not an empty folder");
    assertThat(running).exists();
  }
}
