package io.myolake.lakehouse.internal.damage;

import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.FileContents;
import java.util.List;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;
import org.jspecify.annotations.Nullable;

/**
 * A stored file that is missing, or is not as it was written.
 *
 * @param file as a user would look for it
 * @param data its entry in the table, with its bounds; null unless it is a data file
 * @param refs the branches and tags that need it
 */
public record Damage(
    LakeTable table,
    String file,
    String reason,
    Remedy remedy,
    @Nullable DataFile data,
    List<String> refs) {
  private static final String DATASET = "dataset-";

  /** What can be done about it. */
  public enum Remedy {
    FROM_SPARE("repair --yes puts it back from its spare copy"),
    NEW_SPARE("repair --yes makes it again"),
    DERIVE("repair --yes derives its rows again from the frames"),
    SALVAGE(
        "Copy it back from a backup, or let repair --yes keep its sound frames and then run the original files again"),
    GIVE_UP("Copy it back from a backup, or let repair --yes go on without its rows"),
    FROM_TABLE(
        "repair --yes takes its rows from the table if they are still the same. Else copy it back from a backup, or delete the dataset"),
    BACKUP(
        "Copy it back from a backup: it has no spare copy, and the table cannot be read without it");

    private final String advice;

    Remedy(String advice) {
      this.advice = advice;
    }

    /** For a data file without a spare that the table has now. */
    static Remedy of(LakeTable table) {
      return switch (table) {
        case FRAMES -> SALVAGE;
        case RECORDINGS, STREAMS, LATE_FRAMES, GAPS, TOTALS, HANDOVERS -> DERIVE;
        default -> table.isByRecipe() ? DERIVE : GIVE_UP;
      };
    }

    @Override
    public String toString() {
      return advice;
    }
  }

  /** Whether it keeps rows of the present table from being read. */
  public boolean hidesRows() {
    return remedy != Remedy.FROM_SPARE && remedy != Remedy.NEW_SPARE && remedy != Remedy.FROM_TABLE;
  }

  /** Whether it may have rows of a subject. */
  public boolean concerns(Table stored, Subject subject) {
    return data == null
        || (table.isBySubject() && FileContents.mayMatch(stored, data, subject.rows()));
  }

  /** The datasets that pin it. */
  public List<String> datasets() {
    return refs.stream()
        .filter(ref -> ref.startsWith(DATASET))
        .map(ref -> ref.substring(DATASET.length()))
        .sorted()
        .toList();
  }

  /** The file, and what is wrong with it. */
  @Override
  public String toString() {
    return file
        + " of "
        + table
        + ": "
        + reason
        + (datasets().isEmpty() ? "" : ", and these datasets pin it: " + Found.list(datasets()));
  }
}
