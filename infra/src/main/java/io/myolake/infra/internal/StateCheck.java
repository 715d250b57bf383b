package io.myolake.infra.internal;

import io.myolake.infra.StateFolder;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Finds damage in what the job would next start from. It may be used beside a running job. */
public final class StateCheck {
  private static final int TRIES = 3;

  /** How much is read. */
  public enum Depth {
    /** All of {@code _metadata}, and the length of each other file. */
    QUICK,
    /** Every byte. */
    DEEP
  }

  private StateCheck() {}

  /** The damaged files of the latest snapshot. There are none if it has been set aside. */
  public static List<DamagedStateFile> damaged(StateFolder state, Depth depth) throws IOException {
    return latest(layout(state), depth).map(Damage::files).orElse(List.of());
  }

  /**
   * Reads every byte of the latest snapshot, and sets it aside if it is damaged. The job's next
   * start is then from the lake, unless a running job makes a newer snapshot first. The files stay
   * where they are until the job next stops with a savepoint, as it does in a withdrawal.
   *
   * @return the damaged files; empty if nothing was set aside
   */
  public static List<DamagedStateFile> setAsideIfDamaged(StateFolder state) throws IOException {
    Optional<Damage> damage = latest(layout(state), Depth.DEEP);
    if (damage.isEmpty()) {
      return List.of();
    }
    StateLayout.setAside(damage.get().snapshot, DamagedStateFile.describe(damage.get().files));
    return damage.get().files;
  }

  private record Damage(StateLayout.Snapshot snapshot, List<DamagedStateFile> files) {}

  private static StateLayout layout(StateFolder state) {
    return new StateLayout(StateLayout.path(state.toString()));
  }

  private static Optional<Damage> latest(StateLayout layout, Depth depth) throws IOException {
    Optional<StateLayout.Snapshot> snapshot = layout.latest();
    for (int tries = 0; tries < TRIES && snapshot.isPresent(); tries++) {
      List<DamagedStateFile> files = SnapshotFiles.damaged(snapshot.get().path(), depth);
      if (files.isEmpty()) {
        break;
      }
      // A running job deletes a checkpoint when it has made the next.
      Optional<StateLayout.Snapshot> now = layout.latest();
      if (now.equals(snapshot)) {
        return Optional.of(new Damage(snapshot.get(), files));
      }
      snapshot = now;
    }
    return Optional.empty();
  }
}
