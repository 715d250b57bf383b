package io.myolake.jobs.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.jobs.internal.StoredAs;
import io.myolake.lakehouse.write.Commit;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormatEvolutionTest {
  private static final String SNAPSHOT = "io.myolake.jobs.state.FormatSerializer$Snapshot";

  /** What a later release might make of the format of commits: another class and a version 2. */
  @StoredAs("commit")
  public static final class MovedCommitFormat implements Format<Commit> {
    private static final long serialVersionUID = 1L;

    @Override
    public Class<Commit> type() {
      return Commit.class;
    }

    @Override
    public int version() {
      return 2;
    }

    @Override
    public void write(Commit commit, DataOutput out) throws IOException {
      out.writeLong(commit.progress().get("log"));
    }

    @Override
    public Commit read(int version, DataInput in) throws IOException {
      return version == 2 ? commit(in.readLong()) : new CommitFormat().read(version, in);
    }
  }

  private static Commit commit(long offset) {
    Commit commit = new Commit();
    commit.reach("log", offset);
    return commit;
  }

  /** A serializer's entry in a savepoint. */
  private static byte[] entry(int version, String format) throws IOException {
    DataOutputSerializer out = new DataOutputSerializer(128);
    out.writeUTF(SNAPSHOT);
    out.writeInt(version);
    out.writeUTF(format);
    return out.getCopyOfBuffer();
  }

  private static <T> TypeSerializerSnapshot<T> restore(byte[] entry, ClassLoader loader)
      throws IOException {
    return TypeSerializerSnapshot.readVersionedSnapshot(new DataInputDeserializer(entry), loader);
  }

  @ParameterizedTest
  @CsvSource({
    "io.myolake.jobs.recording.RecordingFormat, recording",
    "io.myolake.jobs.recording.HistoryFormat, history",
    "io.myolake.jobs.state.CommitFormat, commit",
    "io.myolake.jobs.Continuity$RunFormat, offset-run"
  })
  void aReleasedClassNameIsReadAndTheFixedNameIsWritten(String released, String name)
      throws IOException {
    ClassLoader loader = getClass().getClassLoader();
    TypeSerializerSnapshot<Object> old = restore(entry(1, released), loader);
    DataOutputSerializer out = new DataOutputSerializer(128);
    TypeSerializerSnapshot.writeVersionedSnapshot(
        out, old.restoreSerializer().snapshotConfiguration());

    assertThat(out.getCopyOfBuffer()).isEqualTo(entry(2, name));
    assertThat(restore(entry(2, name), loader).resolveSchemaCompatibility(old).isCompatibleAsIs())
        .isTrue();
  }

  @ParameterizedTest
  @CsvSource({"recording", "history", "commit", "offset-run"})
  void noFormatTakesAnUnknownVersionForItsOwn(String name) throws IOException {
    Format<?> format = FormatNames.find(name, getClass().getClassLoader());

    for (int version : List.of(0, format.version() + 1)) {
      assertThatThrownBy(() -> format.read(version, new DataInputDeserializer(new byte[64])))
          .hasMessageContaining("of version " + version + ": a later Myolake has written it");
    }
  }

  @ParameterizedTest
  @CsvSource({"1, io.myolake.jobs.state.CommitFormat", "2, commit"})
  void aFormatThatHasMovedReadsVersionOneBesideVersionTwo(
      int version, String name, @TempDir Path folder) throws IOException {
    URL services =
        Files.writeString(folder.resolve("services"), MovedCommitFormat.class.getName())
            .toUri()
            .toURL();
    ClassLoader laterRelease =
        new ClassLoader(getClass().getClassLoader()) {
          @Override
          public Enumeration<URL> getResources(String resource) {
            return Collections.enumeration(List.of(services));
          }
        };
    TypeSerializer<Commit> later =
        FormatEvolutionTest.<Commit>restore(entry(version, name), laterRelease).restoreSerializer();
    DataOutputSerializer out = new DataOutputSerializer(128);
    new FormatSerializer<>(new CommitFormat()).serialize(commit(7), out);
    int second = out.length();
    later.serialize(commit(8), out);

    DataInputDeserializer in = new DataInputDeserializer(out.getCopyOfBuffer());
    assertThat(out.getSharedBuffer()[second]).isEqualTo((byte) 2);
    assertThat(later.deserialize(in).progress()).isEqualTo(Map.of("log", 7L));
    assertThat(later.deserialize(in).progress()).isEqualTo(Map.of("log", 8L));
  }

  @Test
  void aFormatOfALaterReleaseIsNamed() {
    assertThatThrownBy(() -> restore(entry(2, "future"), getClass().getClassLoader()))
        .hasMessageStartingWith("Cannot read state in the format \"future\"");
  }
}
