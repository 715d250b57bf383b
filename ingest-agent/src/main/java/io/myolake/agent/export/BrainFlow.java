package io.myolake.agent.export;

import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Opening;
import io.myolake.agent.source.InputException;
import io.myolake.agent.text.Cells;
import io.myolake.agent.text.TextFile;
import io.myolake.agent.text.TextTable;
import io.myolake.settings.Numbers;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * BrainFlow's files, which have no header: a counter, the board's columns, a time and a marker,
 * each with six decimals. The place of the time tells OpenBCI's boards apart.
 */
final class BrainFlow extends Export {
  private record Board(String name, int channels, double rate, int footer) {}

  /** By the column of the time. */
  private static final Map<Integer, Board> BOARDS =
      Map.of(
          13,
          new Board("ganglion", 4, 200, -1),
          22,
          new Board("cyton", 8, 250, 12),
          30,
          new Board("daisy", 16, 125, 20));

  BrainFlow() {
    super("\\d[^\n]{28,4000}[\t,; ][1-3](\\d{9}|[.,]\\d{1,20}e\\+0?9)\\b[^\n]{0,50}\n");
  }

  @Override
  @Nullable Contents read(Opening file, TextFile text) throws IOException {
    TextTable.Row row = text.head().get(0);
    ExportLayout sheet =
        new ExportLayout(
            file,
            text,
            row.line() - 1,
            text.width() - (row.cell(text.width() - 1).isEmpty() ? 1 : 0));
    boolean asWritten = row.cell(0).matches("\\d+[.,]0{6}");
    int time = sheet.width - (epoch(Cells.number(row.cell(sheet.width - 1))) == null ? 2 : 1);
    int marker = time + 1 < sheet.width ? time + 1 : -1;
    Board board = BOARDS.get(time);
    // Saved again by another program, it is known only by the footer of the Cyton's packets.
    if (board == null
        || (board.footer < 0
            ? !asWritten
            : (int) Cells.number(row.cell(board.footer)) >> 4 != 0xC)) {
      if (asWritten) {
        file.warn(
            "it looks like a BrainFlow file of a board that is not known, so it is read as a plain table. Name what is no channel with --ignore-columns");
      }
      return null;
    }
    Double given = file.options().rate();
    double[] times = Arrays.stream(sheet.numbers(time)).filter(Double::isFinite).toArray();
    double seconds = times.length == 0 ? 0 : times[times.length - 1] - times[0];
    if (given == null && seconds > 1 && times.length / seconds > 1.5 * board.rate) {
      throw InputException.wrongCall(
          file.place(),
          "Missing rate: its rows come faster than a "
              + board.name
              + "'s usual "
              + Numbers.plain(board.rate)
              + " Hz, so give --rate");
    }
    return OpenBci.board(
        sheet, board.channels, given == null ? board.rate : given, true, marker, board.name);
  }
}
