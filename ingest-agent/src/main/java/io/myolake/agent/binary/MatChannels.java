package io.myolake.agent.binary;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Cursor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Channels that are each made of some pieces of a matrix. */
final class MatChannels {
  private final List<Pieced> sources = new ArrayList<>();

  /**
   * Samples from one up to another, each of which is multiplied by the scale, and gets the offset
   * added.
   *
   * @param time of the first, in seconds from the recording's start; NaN if it follows on
   */
  record Piece(long first, long end, double time, double scale, double offset) {}

  private record Pieced(MatVariable matrix, int channel, List<Piece> pieces) {}

  /** Gives its index. */
  int add(MatVariable matrix, int channel, List<Piece> pieces) {
    sources.add(new Pieced(matrix, channel, pieces));
    return sources.size() - 1;
  }

  /**
   * The channels must have as many pieces. Where one's piece is shorter than the others', the rest
   * of it is missing.
   */
  Cursor open(List<Channel> channels) {
    List<Pieced> own = channels.stream().map(channel -> sources.get(channel.index())).toList();
    // Those of one part of one matrix are read together.
    List<List<Integer>> groups =
        List.copyOf(
            IntStream.range(0, own.size())
                .boxed()
                .collect(
                    Collectors.groupingBy(
                        i -> List.of(own.get(i).matrix.name(), own.get(i).pieces),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values());
    List<Cursor.Row> rows = groups.stream().map(group -> new Cursor.Row(group.size())).toList();
    return new Cursor() {
      private final List<Cursor> cursors = new ArrayList<>();
      private int piece = -1;

      @Override
      public boolean next(Row row) throws IOException {
        while (!read(row)) {
          if (piece + 1
              >= own.stream().mapToInt(source -> source.pieces.size()).min().orElseThrow()) {
            return false;
          }
          piece++;
          cursors.clear();
          for (List<Integer> group : groups) {
            Pieced first = own.get(group.get(0));
            cursors.add(
                first.matrix.open(
                    group.stream().mapToInt(i -> own.get(i).channel).toArray(),
                    first.pieces.get(piece).first,
                    first.pieces.get(piece).end));
          }
          row.time = own.get(0).pieces.get(piece).time;
        }
        return true;
      }

      private boolean read(Row row) throws IOException {
        boolean any = false;
        for (int group = 0; group < cursors.size(); group++) {
          boolean present = rows.get(group).advance(cursors.get(group));
          List<Integer> places = groups.get(group);
          Piece part = own.get(places.get(0)).pieces.get(piece);
          for (int i = 0; i < places.size(); i++) {
            row.values[places.get(i)] =
                present ? rows.get(group).values[i] * part.scale + part.offset : Double.NaN;
          }
          any |= present;
        }
        return any;
      }
    };
  }
}
