package io.myolake.lakehouse.internal.storage;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.iceberg.inmemory.InMemoryInputFile;
import org.apache.iceberg.io.FileInfo;
import org.apache.iceberg.io.InputFile;
import org.apache.iceberg.io.OutputFile;
import org.apache.iceberg.io.PositionOutputStream;
import org.apache.iceberg.io.SeekableInputStream;
import org.apache.iceberg.io.SupportsPrefixOperations;
import org.jspecify.annotations.Nullable;

/**
 * The files of a warehouse on a local disk.
 *
 * <p>A file is on the disk before it is closed, so the catalog never names one that a power cut has
 * emptied. Iceberg stores whole paths; this reads each as lying in the warehouse's present folder,
 * so a home that is moved still opens, and a copy never writes into its original. Metadata is
 * written with a {@link Spares spare}, and read from that.
 */
final class LocalFileIo implements SupportsPrefixOperations {
  private static final long serialVersionUID = 1L;
  private static final String INSIDE = "/" + Catalogs.WAREHOUSE + "/" + Catalogs.NAMESPACE + "/";

  private final @Nullable String folder;

  /** Without a lake's folder, paths are taken as they stand. */
  LocalFileIo(@Nullable Path lake) {
    this.folder = lake == null ? null : lake.toString();
  }

  Path resolve(String location) {
    int inside = location.lastIndexOf(INSIDE);
    return inside < 0 || folder == null
        ? Path.of(location.replaceFirst("^file:", ""))
        : Path.of(folder, location.substring(inside + 1));
  }

  @Override
  public InputFile newInputFile(String location) {
    Path path = resolve(location);
    return new InputFile() {
      private @Nullable InputFile source;

      private InputFile source() {
        if (source == null) {
          Optional<byte[]> spare = Spares.isMetadata(path) ? Spares.read(path) : Optional.empty();
          source =
              spare.isPresent()
                  ? new InMemoryInputFile(location, spare.get())
                  : org.apache.iceberg.Files.localInput(path.toFile());
        }
        return source;
      }

      @Override
      public long getLength() {
        return source().getLength();
      }

      @Override
      public SeekableInputStream newStream() {
        return source().newStream();
      }

      @Override
      public String location() {
        return location;
      }

      @Override
      public boolean exists() {
        return source().exists();
      }
    };
  }

  /** Avro takes a manifest that is cut short for one with fewer files. */
  @Override
  public InputFile newInputFile(String location, long length) {
    InputFile file = newInputFile(location);
    if (Spares.isMetadata(resolve(location)) && file.getLength() != length && file.exists()) {
      throw new DamagedFileException(
          resolve(location).toString(), DamagedFileException.length(file.getLength(), length));
    }
    return file;
  }

  @Override
  public OutputFile newOutputFile(String location) {
    return new OutputFile() {
      @Override
      public PositionOutputStream create() {
        return Output.open(resolve(location), StandardOpenOption.CREATE_NEW);
      }

      @Override
      public PositionOutputStream createOrOverwrite() {
        return Output.open(resolve(location), StandardOpenOption.CREATE);
      }

      @Override
      public String location() {
        return location;
      }

      @Override
      public InputFile toInputFile() {
        return newInputFile(location);
      }
    };
  }

  @Override
  public void deleteFile(String location) {
    try {
      Spares.delete(resolve(location));
      Files.deleteIfExists(resolve(location));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The prefix must be a folder. */
  @Override
  public List<FileInfo> listPrefix(String prefix) {
    List<FileInfo> files = new ArrayList<>();
    try {
      Files.walkFileTree(
          resolve(prefix),
          new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes facts) {
              files.add(
                  new FileInfo(
                      file.toString().replace(file.getFileSystem().getSeparator(), "/"),
                      facts.size(),
                      facts.lastModifiedTime().toMillis()));
              return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException error)
                throws IOException {
              // A commit may remove a file meanwhile.
              if (error instanceof NoSuchFileException) {
                return FileVisitResult.CONTINUE;
              }
              throw error;
            }
          });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return files;
  }

  @Override
  public void deletePrefix(String prefix) {
    listPrefix(prefix).forEach(file -> deleteFile(file.location()));
    deleteFile(prefix);
  }

  @Override
  public Map<String, String> properties() {
    return Map.of();
  }

  private static final class Output extends PositionOutputStream {
    private final Path file;
    private final FileChannel channel;
    private final OutputStream out;
    private long position;

    private Output(Path file, FileChannel channel) {
      this.file = file;
      this.channel = channel;
      this.out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
    }

    static Output open(Path file, StandardOpenOption creation) {
      try {
        Files.createDirectories(requireNonNull(file.getParent()));
        return new Output(
            file,
            FileChannel.open(
                file, creation, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public void write(int b) throws IOException {
      out.write(b);
      position++;
    }

    @Override
    public void write(byte[] bytes, int from, int count) throws IOException {
      out.write(bytes, from, count);
      position += count;
    }

    @Override
    public void close() throws IOException {
      if (channel.isOpen()) {
        try (channel) {
          out.flush();
          channel.force(true);
        }
        if (Spares.isMetadata(file)) {
          Spares.make(file);
        }
      }
    }
  }
}
