package io.myolake.agent.file;

import io.myolake.agent.source.Input;
import io.myolake.agent.source.InputException;
import io.myolake.agent.source.Source;
import io.myolake.schemas.Recording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A file, or a folder with a file for each stream, and what the user has said about it. */
public final class FileInput implements Input {
  private final Path path;
  private final String name;
  private final FileFacts description;

  /** The size and the modification time when it was first opened. */
  private @Nullable Version version;

  private record Version(long size, Instant modified) {}

  FileInput(Path path, String name, FileFacts description) {
    this.path = path;
    this.name = name;
    this.description = description;
  }

  boolean isAt(Path other) {
    return path.equals(other);
  }

  /** The file as the user wrote it. */
  @Override
  public String toString() {
    return name;
  }

  /** Every failure, here and in the source, is an {@link InputException} that names the file. */
  @Override
  public Source open(Consumer<String> warnings) throws InputException {
    Source source =
        named(
            () -> {
              Version now =
                  new Version(Files.size(path), Files.getLastModifiedTime(path).toInstant());
              if (version != null && !version.equals(now)) {
                throw new IOException("it changed while it was being read");
              }
              version = now;
              return description.open(path, name, now.modified, warnings);
            });
    return new Source() {
      @Override
      public Recording recording() {
        return source.recording();
      }

      @Override
      public @Nullable Slice next() throws InputException {
        return named(() -> Optional.ofNullable(source.next())).orElse(null);
      }

      @Override
      public void close() throws IOException {
        source.close();
      }
    };
  }

  @Override
  public List<String> cues() {
    return description.cues();
  }

  private interface Step<T> {
    T run() throws IOException;
  }

  private <T> T named(Step<T> step) throws InputException {
    try {
      return step.run();
    } catch (IOException e) {
      throw InputException.unreadable(name, e);
    } catch (IllegalArgumentException e) {
      // What the file holds is past a limit of the frame.
      throw InputException.unreadable(name, new IOException(e.getMessage(), e));
    }
  }
}
