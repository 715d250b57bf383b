package io.myolake.lakehouse.internal.parquet;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.internal.FileContents;
import io.myolake.lakehouse.internal.storage.DamagedFileException;
import io.myolake.lakehouse.internal.storage.Spares;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.FileFormat;
import org.apache.iceberg.Table;
import org.apache.iceberg.inmemory.InMemoryInputFile;
import org.apache.iceberg.io.InputFile;
import org.apache.iceberg.io.SeekableInputStream;

/** Checks a data file before anything is taken from it. */
public final class DataFileCheck {
  /**
   * A file up to this size is read once, so the bytes that are used are those that were checked.
   */
  private static final int HELD_BYTES = 32 << 20;

  private DataFileCheck() {}

  /**
   * The file's bytes, or its spare's if only those are sound.
   *
   * @throws DamagedFileException if neither are
   */
  public static InputFile open(Table table, DataFile file) {
    try {
      return lately(table, file);
    } catch (DamagedFileException e) {
      return new InMemoryInputFile(
          file.location(), Lake.path(table, file).flatMap(Spares::read).orElseThrow(() -> e));
    }
  }

  /**
   * The file's own bytes, for a reader. A large landed file that has just passed is not read
   * through again.
   */
  public static InputFile lately(Table table, DataFile file) {
    return RecentChecks.checked(table, file);
  }

  /** The file's own bytes, checked now. */
  public static InputFile checked(Table table, DataFile file) {
    InputFile input = whole(table, file);
    check(table, file, input);
    return input;
  }

  private static void check(Table table, DataFile file, InputFile input) {
    if (file.format() != FileFormat.PARQUET) {
      return;
    }
    try (SeekableInputStream in = input.newStream()) {
      boolean sound =
          DataFileNames.hasChecksum(file.location())
              ? FileChecksum.holds(file.location(), in, input.getLength())
              : RowGroups.of(table, file, in)
                  .filter(groups -> groups.stream().allMatch(RowGroups.Group::isSound))
                  .isPresent();
      if (!sound) {
        throw damaged(table, file, DamagedFileException.CHANGED);
      }
    } catch (IOException e) {
      throw unreadable(table, file, e);
    }
  }

  private static void checkLength(Table table, DataFile file, long length) {
    if (length != file.fileSizeInBytes()) {
      throw damaged(table, file, DamagedFileException.length(length, file.fileSizeInBytes()));
    }
  }

  /** The bytes that are there, of which only the length has been checked. */
  public static InputFile whole(Table table, DataFile file) {
    InputFile input = table.io().newInputFile(file.location());
    if (!input.exists()) {
      throw damaged(table, file, DamagedFileException.MISSING);
    }
    checkLength(table, file, input.getLength());
    if (file.fileSizeInBytes() > HELD_BYTES) {
      return input;
    }
    byte[] bytes = new byte[(int) file.fileSizeInBytes()];
    try (DataInputStream in = new DataInputStream(input.newStream())) {
      in.readFully(bytes);
    } catch (IOException e) {
      throw unreadable(table, file, e);
    }
    return new InMemoryInputFile(file.location(), bytes);
  }

  /** A disk that cannot give a file has lost it. A store that does not answer has not. */
  private static UncheckedIOException unreadable(Table table, DataFile file, IOException error) {
    return Lake.path(table, file).isPresent() && isOfDisk(error)
        ? damaged(table, file, "the disk cannot read it")
        : new UncheckedIOException(error);
  }

  /** Whether the system says that the disk has failed to give some bytes. */
  public static boolean isOfDisk(IOException error) {
    return "Input/output error".equals(error.getMessage());
  }

  static DamagedFileException damaged(Table table, DataFile file, String reason) {
    return new DamagedFileException(
        WarehouseIo.of(table).shown(file.location())
            + FileContents.owner(FileContents.spec(table, file), file.partition())
                .map(subject -> ", of " + subject)
                .orElse(""),
        reason);
  }
}
