package io.myolake.lakehouse.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.schemas.Block;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Modality;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.Samples;
import io.myolake.schemas.StreamInfo;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BdfFileTest {
  @Test
  void anExtremeSampleDoesNotRoundTheOthersAway(@TempDir Path folder) throws IOException {
    Block block =
        new Block(
            new StreamInfo("s", Modality.EMG, Layout.NONE, 4, null, List.of("a"), Map.of()),
            0,
            Samples.narrowest(new double[][] {{-1, 3.4e38, 0.5, 1}}, 4),
            List.of(),
            List.of(),
            new SampleClock(0, Instant.EPOCH, 4),
            null);
    try (BdfFile file = new BdfFile(block)) {
      file.measure(block);
      file.open(folder.resolve("a.bdf"), folder.resolve("exact"), List.of("a"), null);
      file.write(block);
      assertThat(file.scale[0]).isLessThan(1e-6);
    }
    assertThat(folder.resolve("exact")).isNotEmptyFile();
  }
}
