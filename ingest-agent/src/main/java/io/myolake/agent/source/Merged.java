package io.myolake.agent.source;

import io.myolake.schemas.Block;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Recording;
import io.myolake.schemas.Reject;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One recording from sources that have a stream each. Its slices are slices of time: each ends
 * where the first of the sources' blocks does. Labels and positions that one stream has are lent to
 * those that have none.
 */
public final class Merged implements Source {
  private static final List<String> LENT = List.of(Mark.LABEL, Mark.POSITION);

  private final Recording recording;
  private final List<Source> sources;

  /** What is left of each source's latest block. */
  private final @Nullable Block[] heads;

  private final BitSet ended = new BitSet();
  private final List<Loan> loans = LENT.stream().map(Loan::new).toList();

  /** Closing it closes the sources. */
  public Merged(Recording recording, List<Source> sources) {
    this.recording = recording;
    this.sources = List.copyOf(sources);
    heads = new Block[sources.size()];
  }

  @Override
  public Recording recording() {
    return recording;
  }

  @Override
  public @Nullable Slice next() throws IOException {
    List<Reject> rejects = new ArrayList<>();
    Instant end = null;
    for (int i = 0; i < heads.length; i++) {
      Block head = head(i, rejects);
      if (head != null && (end == null || endOf(head).isBefore(end))) {
        end = endOf(head);
      }
    }
    if (end == null) {
      return null;
    }
    List<Block> blocks = new ArrayList<>();
    for (int i = 0; i < heads.length; i++) {
      Block head = heads[i];
      long cut =
          head == null
              ? 0
              : endOf(head).equals(end) ? head.endSample() : Parts.firstFrom(head, end);
      if (head != null && cut > head.firstSample()) {
        Block part = Parts.of(head, head.firstSample(), cut);
        for (Loan loan : loans) {
          part = loan.lend(i, part);
        }
        blocks.add(part);
        heads[i] = cut == head.endSample() ? null : Parts.of(head, cut, head.endSample());
      }
    }
    for (Loan loan : loans) {
      loan.forgetBefore(end);
    }
    return new Slice(blocks, rejects);
  }

  private static Instant endOf(Block block) {
    return block.clock().timeOf(block.endSample());
  }

  private @Nullable Block head(int i, List<Reject> rejects) throws IOException {
    if (heads[i] == null && !ended.get(i)) {
      Slice slice = sources.get(i).next();
      ended.set(i, slice == null);
      if (slice != null) {
        Block block = slice.blocks().get(0);
        heads[i] = block;
        rejects.addAll(slice.rejects());
        loans.forEach(loan -> loan.note(i, block));
      }
    }
    return heads[i];
  }

  @Override
  public void close() throws IOException {
    for (Source source : sources) {
      source.close();
    }
  }

  /** The marks of one kind, from the first source to have any. */
  private static final class Loan {
    private final String kind;
    private final Deque<Span> spans = new ArrayDeque<>();
    private final BitSet owners = new BitSet();
    private int lender = -1;

    Loan(String kind) {
      this.kind = kind;
    }

    void note(int source, Block block) {
      for (Mark mark : block.marks()) {
        if (mark.kind().equals(kind)) {
          owners.set(source);
          lender = lender < 0 ? source : lender;
          if (lender == source) {
            spans.add(Span.of(mark, block.clock()));
          }
        }
      }
    }

    Block lend(int source, Block block) {
      return owners.get(source) || spans.isEmpty() ? block : Span.mark(block, spans);
    }

    void forgetBefore(Instant time) {
      spans.removeIf(span -> !span.end().isAfter(time));
    }
  }
}
