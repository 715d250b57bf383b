package io.myolake.engine.internal.table;

import io.myolake.engine.internal.batch.RowSink;
import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.schemas.Modality;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.recipe.Recipe;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Makes the rows of some tables from the samples of one recording. Its rows must not depend on how
 * the samples are cut into blocks.
 */
public interface Step {
  /**
   * Declares a step. To add one, list it in {@link DerivedTables}.
   *
   * @param name that of its state in savepoints, which never changes
   * @param modalities those that get its tables in place of features
   */
  record Declaration(
      String name,
      List<TableSpec<?>> tables,
      Set<Modality> modalities,
      Function<Start, Step> start) {}

  /** What a step knows of its recording. A fact that is not stated is empty. */
  record Start(Recipe recipe, String placement, String device) {}

  /** Takes a stream before its first samples, and says what keeps it from giving its rows. */
  Optional<String> add(StreamInfo stream);

  /**
   * Takes the next block of any stream.
   *
   * @param values by channel, with NaN for a missing sample; not to be changed
   */
  void accept(StreamContext at, long firstSample, double[][] values, RowSink rows);

  /** Comes after the blocks of each frame. */
  default void endFrame(Function<String, StreamContext> streams, RowSink rows) {}

  /** Comes after the last frame. */
  default void finish(Function<String, StreamContext> streams, RowSink rows) {}

  void write(DataOutput out) throws IOException;

  /**
   * Takes on the state that another wrote, which had the same start and the same streams in the
   * same order.
   */
  void read(DataInput in) throws IOException;
}
