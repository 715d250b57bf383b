package io.myolake.lakehouse.internal.storage;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.LakeTable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.CRC32C;

/**
 * Second copies of the small files that nothing can make again, on a local disk. Iceberg's metadata
 * has no checksums, and one damaged manifest would hide every subject's rows.
 *
 * <p>A spare is {@code TABLE/spares/NAME.spare}: its version in one byte, the file, and the CRC-32C
 * of both. It is not forced to the disk, since a missing one is made again by upkeep.
 */
public final class Spares {
  /** Ends the name of each. */
  public static final String ENDING = ".spare";

  private static final byte VERSION = 1;
  private static final int LARGEST = 64 << 20;

  private Spares() {}

  /** Whether a table's data files have spares, as all metadata has. The others are too large. */
  public static boolean cover(LakeTable table) {
    return table != LakeTable.FRAMES && table != LakeTable.PREDICTIONS && !table.isByRecipe();
  }

  static boolean isMetadata(Path file) {
    return file.getParent() != null && file.getParent().endsWith("metadata");
  }

  /** Where a file's spare lies; empty if it lies where Myolake writes none. */
  public static Optional<Path> of(Path file) {
    Path folder = file.getParent();
    if (folder != null && !isMetadata(file)) {
      folder =
          folder.getParent() != null && folder.getParent().endsWith("data")
              ? folder.getParent()
              : null;
    }
    return Optional.ofNullable(folder)
        .map(own -> own.resolveSibling("spares").resolve(file.getFileName() + ENDING));
  }

  /** Copies a file that is known to be sound, unless it is too large. */
  public static void make(Path file) throws IOException {
    Path spare = of(file).orElse(null);
    if (spare != null && Files.size(file) <= LARGEST) {
      byte[] content = Files.readAllBytes(file);
      ByteBuffer bytes =
          ByteBuffer.allocate(1 + content.length + Integer.BYTES).put(VERSION).put(content);
      bytes.putInt(checksum(bytes.array()));
      Files.createDirectories(requireNonNull(spare.getParent()));
      // So that a kill or a full disk leaves no spare that seems damaged.
      Path draft = Catalogs.beside(spare, ".part");
      Files.move(Files.write(draft, bytes.array()), spare, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  /** The file as it was written, if its spare is there and sound. */
  public static Optional<byte[]> read(Path file) {
    Path spare = of(file).orElse(null);
    byte[] bytes;
    try {
      if (spare == null || !Files.exists(spare) || Files.size(spare) > 2L * LARGEST) {
        return Optional.empty();
      }
      bytes = Files.readAllBytes(spare);
    } catch (IOException e) {
      return Optional.empty();
    }
    int end = bytes.length - Integer.BYTES;
    return end > 0 && bytes[0] == VERSION && ByteBuffer.wrap(bytes).getInt(end) == checksum(bytes)
        ? Optional.of(Arrays.copyOfRange(bytes, 1, end))
        : Optional.empty();
  }

  /** Writes a file anew from its spare, and says whether there was a sound one. */
  public static boolean restore(Path file) throws IOException {
    Optional<byte[]> content = read(file);
    if (content.isPresent()) {
      Files.createDirectories(requireNonNull(file.getParent()));
      Path draft = Catalogs.beside(file, ".part");
      Files.write(
          draft,
          content.get(),
          StandardOpenOption.CREATE,
          StandardOpenOption.TRUNCATE_EXISTING,
          StandardOpenOption.SYNC);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }
    return content.isPresent();
  }

  static void delete(Path file) throws IOException {
    Optional<Path> spare = of(file);
    if (spare.isPresent()) {
      Files.deleteIfExists(spare.get());
    }
  }

  private static int checksum(byte[] spare) {
    CRC32C checksum = new CRC32C();
    checksum.update(spare, 0, spare.length - Integer.BYTES);
    return (int) checksum.getValue();
  }
}
