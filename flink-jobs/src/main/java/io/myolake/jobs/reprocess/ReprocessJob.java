package io.myolake.jobs.reprocess;

import io.myolake.jobs.reprocess.internal.SubjectReplay;
import io.myolake.jobs.state.FormatType;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeAddress;
import io.myolake.lakehouse.internal.SwapFile;
import io.myolake.lakehouse.write.Swap;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/**
 * Derives the rows of whole recordings anew from their frames, subjects side by side, and publishes
 * them in one swap when all are done. It may run beside the live job, but not beside upkeep or
 * another of its kind.
 */
public final class ReprocessJob {
  /** The accumulator that counts the recordings that are done. */
  public static final String DONE = "recordings";

  private final LakeAddress lake;
  private final List<SubjectRecordings> work;
  private final Options options;

  /**
   * What is to change.
   *
   * @param recipe its settings, for which {@code LiveJob.prepare} has been called; null for each
   *     recording's current one
   * @param reference the session that becomes each subject's reference; null to keep it
   * @param dropsOthers whether the recordings' rows of other recipes go
   */
  public record Options(@Nullable String recipe, @Nullable String reference, boolean dropsOthers)
      implements Serializable {}

  /** The recordings must be whole, and there must be some. */
  public ReprocessJob(LakeAddress lake, Collection<RecordingId> recordings, Options options) {
    this.lake = lake;
    this.options = options;
    work =
        recordings.stream()
            .collect(
                Collectors.groupingBy(RecordingId::subjectKey, TreeMap::new, Collectors.toList()))
            .values()
            .stream()
            .map(SubjectRecordings::new)
            .toList();
  }

  /** Adds the job's operators. It needs no checkpoints: if it fails, nothing has changed. */
  public void addTo(StreamExecutionEnvironment environment) {
    addTo(environment, null);
  }

  /** The same, but with a location it only writes its swap there, for the caller to publish. */
  public void addTo(StreamExecutionEnvironment environment, @Nullable String swapFile) {
    environment
        .fromData(work, new FormatType<>(new SubjectRecordings.Wire()))
        .setParallelism(1)
        .name("subjects")
        .rebalance()
        .map(new Replaying(lake, options), new FormatType<>(new SwapFormat()))
        .name("replay")
        .global()
        .transform("publish", Types.VOID, new Publishing(lake, swapFile))
        .setParallelism(1);
  }

  private static final class Replaying extends RichMapFunction<SubjectRecordings, Swap> {
    private static final long serialVersionUID = 1L;

    private final LakeAddress address;
    private final Options options;
    private final LongCounter done = new LongCounter();

    Replaying(LakeAddress address, Options options) {
      this.address = address;
      this.options = options;
    }

    @Override
    public void open(OpenContext context) {
      getRuntimeContext().addAccumulator(DONE, done);
    }

    @Override
    public Swap map(SubjectRecordings work) throws IOException {
      try (Lake lake = Lake.open(address)) {
        try (SubjectReplay rerun =
            new SubjectReplay(lake, work.recordings(), options, SubjectReplay.Extent.ALL)) {
          return rerun.run(() -> done.add(1));
        }
      }
    }
  }

  private static final class Publishing extends AbstractStreamOperator<Void>
      implements OneInputStreamOperator<Swap, Void>, BoundedOneInput {
    private static final long serialVersionUID = 1L;

    private final LakeAddress address;
    private final @Nullable String swapFile;
    private transient Swap all;

    Publishing(LakeAddress address, @Nullable String swapFile) {
      this.swapFile = swapFile;
      this.address = address;
    }

    @Override
    public void open() throws Exception {
      super.open();
      all = new Swap();
    }

    @Override
    public void processElement(StreamRecord<Swap> element) {
      all.add(element.getValue());
    }

    @Override
    public void endInput() throws IOException {
      try (Lake lake = Lake.open(address)) {
        if (swapFile == null) {
          all.publish(lake);
        } else {
          SwapFile.write(lake, swapFile, all);
        }
      }
    }
  }
}
