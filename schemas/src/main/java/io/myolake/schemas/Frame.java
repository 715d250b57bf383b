package io.myolake.schemas;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A time slice of a recording, readable on its own.
 *
 * @param series names the numbering to which {@code sequence} belongs. Frames of two series are
 *     never mixed in one recording, since the same number would not mean the same samples
 * @param sequence the frame's number in the recording, from 0, without holes
 * @param last whether this frame ends the recording
 * @param blocks at most one for each stream
 * @param rejects what could not be read in this slice
 */
public record Frame(
    Recording recording,
    long series,
    long sequence,
    boolean last,
    List<Block> blocks,
    List<Reject> rejects) {

  public Frame {
    Limits.checkRange("sequence", sequence, 0, Limits.NUMBER);
    Limits.checkRange("number of streams", blocks.size(), 0, Limits.STREAMS);
    Limits.checkRange("number of rejects", rejects.size(), 0, Limits.ITEMS);
    Set<String> names = new HashSet<>();
    for (Block block : blocks) {
      if (!names.add(block.stream().name())) {
        throw new IllegalArgumentException(
            "Invalid frame: two blocks of stream \"" + block.stream().name() + "\"");
      }
    }
    blocks = List.copyOf(blocks);
    rejects = List.copyOf(rejects);
  }
}
