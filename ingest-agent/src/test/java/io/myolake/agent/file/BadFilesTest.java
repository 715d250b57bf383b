package io.myolake.agent.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.myolake.agent.Mutations;
import io.myolake.agent.source.InputException;
import io.myolake.schemas.Frame;
import io.myolake.schemas.FrameCodec;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;

/**
 * Each reader on cut, corrupted and oversized files: it reads what it can, or says why it cannot.
 */
class BadFilesTest {
  private static final long MOST_ALLOCATED = 512 << 20;

  private final List<byte[]> files = new ArrayList<>();
  private Path folder;

  @BeforeProperty
  void makeFiles() throws IOException {
    folder = Files.createTempDirectory("files");
    files.addAll(
        List.of(
            Specimens.edf(false),
            Specimens.edf(true),
            Specimens.xdf(),
            Specimens.c3d(84, true),
            Specimens.c3d(85, false),
            Specimens.ninapro(0),
            Specimens.ninapro(6),
            BinaryFileTest.hdf(folder),
            Specimens.wav(),
            Specimens.wfdb(folder)));
    try (Stream<Path> field = Files.list(FieldFilesTest.FOLDER)) {
      for (Path file : field.toList()) {
        Files.copy(file, folder.resolve(file.getFileName()));
      }
    }
    Specimens.EXPORTS.values().forEach(text -> files.add(text.getBytes(UTF_8)));
  }

  @AfterProperty
  void removeFiles() throws IOException {
    try (Stream<Path> left = Files.walk(folder)) {
      left.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
    }
  }

  @Property(tries = 3000, seed = "11", shrinking = ShrinkingMode.OFF)
  void neverCrashesOrRunsAway(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Path file =
        Files.write(
            folder.resolve("r.hea"), Mutations.of(files.get(random.nextInt(files.size())), random));
    readsOrRefuses(file, Map.of(Key.RATE, "100"));
  }

  @Property(tries = 1500, seed = "12", shrinking = ShrinkingMode.OFF)
  void norOnTheFilesOfLabs(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    List<List<String>> cases = FieldFilesTest.cases().toList();
    List<String> row = cases.get(random.nextInt(cases.size()));
    byte[] whole = Files.readAllBytes(FieldFilesTest.FOLDER.resolve(row.get(0)));
    readsOrRefuses(
        Files.write(folder.resolve(row.get(0)), Mutations.of(whole, random)),
        FieldFilesTest.flags(row.get(1)));
  }

  private static void readsOrRefuses(Path file, Map<Key, String> flags) throws IOException {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();

    try {
      Read read = Read.of(file, flags);
      assertThat(read.frames())
          .allSatisfy(frame -> assertThat(FrameCodec.encode(frame)).isNotEmpty())
          .last()
          .matches(Frame::last);
    } catch (InputException e) {
      assertThat(e).hasMessageContaining(file.toString()).message().doesNotEndWith("null");
    }

    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(MOST_ALLOCATED);
  }
}
