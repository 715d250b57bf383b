package io.myolake.runtime.internal.pipeline;

import io.myolake.infra.Flink;
import io.myolake.infra.Launch;
import io.myolake.infra.RunningJob;
import io.myolake.infra.internal.DamagedStateFile;
import io.myolake.infra.internal.StateCheck;
import io.myolake.runtime.ProgressListener;
import java.io.IOException;
import java.util.List;

/** Starts the live job. Its state can be made anew, so damage to that stops nobody. */
final class JobStarter {
  private JobStarter() {}

  /** From the latest snapshot, or from the lake if that is damaged, or as the launch says. */
  static RunningJob submit(Flink flink, Launch launch, ProgressListener listener)
      throws IOException {
    if (launch.from() == null) {
      setAsideDamagedState(launch, listener);
    }
    return flink.submit(launch);
  }

  /** Says whether there was any. */
  static boolean setAsideDamagedState(Launch launch, ProgressListener listener) throws IOException {
    List<DamagedStateFile> damaged = StateCheck.setAsideIfDamaged(launch.state());
    if (!damaged.isEmpty()) {
      listener.warn(
          DamagedStateFile.describe(damaged)
              + ". The job sets that state aside, and makes each subject's again from the frames table when their next frame comes");
    }
    return !damaged.isEmpty();
  }
}
