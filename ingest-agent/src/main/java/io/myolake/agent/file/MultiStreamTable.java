package io.myolake.agent.file;

import io.myolake.agent.profile.Assignment;
import io.myolake.agent.source.InputException;
import io.myolake.agent.source.Parts;
import io.myolake.agent.source.Source;
import io.myolake.schemas.Block;
import io.myolake.schemas.Recording;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table whose channels are dealt out to the streams of a profile. A slice ends where the
 * excitation frequency changes, since each frequency may have its own calibration.
 */
final class MultiStreamTable implements Source {
  private final Source table;
  private final String place;
  private final List<StreamExtractor> lanes = new ArrayList<>();
  private final int excitationChannel;
  private @Nullable Block left;
  private double excitation = Double.NaN;
  private boolean begun;

  MultiStreamTable(Source table, String place, Assignment assignment, Consumer<String> warnings) {
    this.table = table;
    this.place = place;
    excitationChannel = assignment.excitation();
    assignment
        .channels()
        .forEach((stream, channels) -> lanes.add(new StreamExtractor(stream, channels, warnings)));
  }

  @Override
  public Recording recording() {
    return table.recording();
  }

  @Override
  public @Nullable Slice next() throws IOException {
    Slice slice = left == null ? table.next() : new Slice(List.of(left), List.of());
    if (slice == null) {
      return null;
    }
    Block block = slice.blocks().get(0);
    double[][] values = block.values();
    if (!begun) {
      for (StreamExtractor lane : lanes) {
        lane.begin(block, values);
      }
      begun = true;
    }
    long cut =
        block.firstSample()
            + (excitationChannel < 0 ? values[0].length : steadyRows(values[excitationChannel]));
    left = cut == block.endSample() ? null : Parts.of(block, cut, block.endSample());
    Block rows = Parts.of(block, block.firstSample(), cut);
    double[][] own = left == null ? values : rows.values();
    try {
      return new Slice(
          lanes.stream()
              .flatMap(lane -> Stream.ofNullable(lane.take(rows, own, excitation)))
              .toList(),
          slice.rejects());
    } catch (IllegalArgumentException e) {
      throw InputException.unreadable(place, String.valueOf(e.getMessage()));
    }
  }

  /**
   * Takes the first row's frequency, and counts the rows that keep it. An empty cell keeps it too.
   */
  private int steadyRows(double[] hertz) {
    excitation = Double.isNaN(hertz[0]) ? excitation : hertz[0];
    int rows = 1;
    while (rows < hertz.length && (Double.isNaN(hertz[rows]) || hertz[rows] == excitation)) {
      rows++;
    }
    return rows;
  }

  @Override
  public void close() throws IOException {
    table.close();
  }
}
