package io.myolake.agent.source;

import io.myolake.schemas.Block;
import io.myolake.schemas.Recording;
import io.myolake.schemas.Reject;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One pass over a recording, a slice at a time. */
public interface Source extends Closeable {
  /** The samples and the rejects of one frame. */
  record Slice(List<Block> blocks, List<Reject> rejects) {}

  /** What is known about the recording before it is read. */
  Recording recording();

  /** The next slice, or null after the last. */
  @Nullable Slice next() throws IOException;
}
