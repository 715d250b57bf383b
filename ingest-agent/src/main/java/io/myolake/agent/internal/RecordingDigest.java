package io.myolake.agent.internal;

import io.myolake.agent.source.Survey;
import io.myolake.schemas.Block;
import io.myolake.schemas.Recording;
import java.util.Collection;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * The digest of a recording's content, and the name of the way in which that is cut into frames.
 */
public final class RecordingDigest {
  private final Map<String, StreamTally> tallies = new LinkedHashMap<>();
  private final Sha256Digest cuts = new Sha256Digest();

  /** What is known once all frames are in. */
  public static final class Whole {
    private final List<Consumer<Sha256Digest>> parts;
    private final List<Survey.StreamFacts> streams;
    private final String content;
    private final long series;

    private Whole(RecordingDigest frames, Recording recording) {
      parts = frames.tallies.values().stream().map(StreamTally::finish).toList();
      streams = frames.tallies.values().stream().map(StreamTally::facts).toList();
      content = contentAs(recording, new Sha256Digest());
      series = frames.cuts.add(content).finish().getLong();
    }

    private String contentAs(Recording recording, Sha256Digest digest) {
      digest.add(recording.startKnown() ? recording.start().toString() : null);
      digest.add(recording.device()).add(recording.placement());
      parts.forEach(part -> part.accept(digest));
      return HexFormat.of().formatHex(digest.finish().array(), 0, 16);
    }

    /**
     * The digest that its streams would have with the start, device and placement of each of some
     * recordings.
     */
    public List<String> contentsAs(Collection<Recording> others) {
      Sha256Digest digest = new Sha256Digest();
      return others.stream().map(other -> contentAs(other, digest)).toList();
    }

    public List<Survey.StreamFacts> streams() {
      return streams;
    }

    public String content() {
      return content;
    }

    public long series() {
      return series;
    }
  }

  /** Takes the blocks of the next frame. */
  public void add(List<Block> blocks) {
    cuts.add(blocks.size());
    for (Block block : blocks) {
      tallies.computeIfAbsent(block.stream().name(), name -> new StreamTally(block)).add(block);
      cuts.add(block.endSample());
    }
  }

  /** Call it once. */
  public Whole finish(Recording recording) {
    return new Whole(this, recording);
  }
}
