package io.myolake.runtime.internal.upkeep;

import io.myolake.dashboard.Verification;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.FileContents;
import io.myolake.lakehouse.internal.damage.Damage;
import io.myolake.lakehouse.internal.damage.DamageSearch;
import io.myolake.lakehouse.internal.damage.HeldRecordings;
import io.myolake.lakehouse.internal.damage.Loss;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;
import org.jspecify.annotations.Nullable;

/** What verify says of damaged files, and of what has gone with those that were set aside. */
public final class DamageFindings {
  private final Lake lake;
  private final Predicate<Subject> wanted;
  private final Verification.Sink sink;
  private final Map<String, Damage> found = new HashMap<>();
  private final Map<LakeTable, Table> tables = new EnumMap<>(LakeTable.class);

  public DamageFindings(Lake lake, Predicate<Subject> wanted, Verification.Sink sink) {
    this.lake = lake;
    this.wanted = wanted;
    this.sink = sink;
  }

  /**
   * Tells of the files that it has not told of yet. It is false if a whole table cannot be read.
   */
  public boolean search(DamageSearch.Depth depth) throws IOException {
    return search(depth, wanted);
  }

  /** The same for some of the subjects. */
  public boolean search(DamageSearch.Depth depth, Predicate<Subject> some) throws IOException {
    List<Damage> damages = DamageSearch.of(lake, depth, some);
    boolean readable =
        damages.stream()
            .noneMatch(
                each ->
                    each.hidesRows()
                        && (each.data() == null || each.table() == LakeTable.WITHDRAWALS));
    for (Damage damage : damages) {
      if (found.putIfAbsent(damage.file(), damage) == null) {
        tell(damage, readable);
      }
    }
    return readable;
  }

  private void tell(Damage damage, boolean readable) throws IOException {
    String detail = damage + ". " + damage.remedy();
    DataFile file = damage.data();
    List<RecordingId> held =
        file == null || !readable ? List.of() : HeldRecordings.of(lake, damage.table(), file);
    for (RecordingId id : held) {
      if (wanted.test(Subject.of(id))) {
        sink.accept(finding(Verification.Kind.DAMAGED, Subject.of(id), id, detail));
      }
    }
    if (held.isEmpty()) {
      sink.accept(
          finding(
              Verification.Kind.DAMAGED,
              file == null
                  ? null
                  : FileContents.owner(FileContents.spec(table(damage), file), file.partition())
                      .orElse(null),
              null,
              detail));
    }
  }

  public void losses() throws IOException {
    for (Loss loss :
        hides(LakeTable.LOSSES) ? List.<Loss>of() : Loss.stillMissing(lake, Loss.all(lake))) {
      if (loss.subject() == null || wanted.test(loss.subject())) {
        sink.accept(
            finding(Verification.Kind.LOST, loss.subject(), loss.recording(), loss.describe()));
      }
    }
  }

  /** Whether some rows of a table cannot be read. */
  public boolean hides(LakeTable table) {
    return found.values().stream()
        .anyMatch(damage -> damage.table() == table && damage.hidesRows());
  }

  /** Whether some of a subject's rows may be unreadable. */
  public boolean concerns(Subject subject) {
    return found.values().stream()
        .anyMatch(damage -> damage.hidesRows() && damage.concerns(table(damage), subject));
  }

  private Table table(Damage damage) {
    return tables.computeIfAbsent(damage.table(), lake::table);
  }

  private static Verification.Finding finding(
      Verification.Kind kind, @Nullable Subject subject, @Nullable RecordingId id, String detail) {
    return new Verification.Finding(
        kind,
        subject == null ? "" : subject.study(),
        subject == null ? null : subject.name(),
        id == null ? null : id.session(),
        id == null ? null : id.name(),
        detail);
  }
}
