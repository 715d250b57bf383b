package io.myolake.lakehouse;

import io.myolake.lakehouse.upkeep.Upkeep;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test an empty lake. */
public abstract class LakeCase {
  @TempDir protected Path folder;

  protected Sample sample;
  protected Lake lake;

  @BeforeEach
  protected void open() throws IOException {
    lake = Lake.create(folder.resolve("lake"));
    sample = new Sample(lake);
  }

  @AfterEach
  protected void close() {
    lake.close();
  }

  /** Those below a folder of the warehouse, such as features/data. */
  protected List<Path> files(String below) throws IOException {
    try (Stream<Path> paths = Files.walk(folder.resolve("lake/warehouse/myolake").resolve(below))) {
      return paths.filter(Files::isRegularFile).sorted().toList();
    }
  }

  protected boolean upkeep() throws IOException {
    return Upkeep.run(lake, Duration.ZERO, Duration.ZERO);
  }
}
