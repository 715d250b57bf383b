package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Follows docs/tutorial.md, and requires the output that it shows. */
@Tag("slow")
@Timeout(300)
class TutorialTest {
  @Test
  void eachCommandPrintsWhatThePageSays(@TempDir Path folder) throws Exception {
    Path page = Call.ROOT.resolve("docs/tutorial.md");
    Manual manual = new Manual(folder);

    manual.follow(page);

    assertThat(String.join("\n", manual.said.values()))
        .containsSubsequence(Manual.blocks(page, "output").toArray(String[]::new));
    assertThat(folder.resolve("results/dictionary.csv")).exists();
  }
}
