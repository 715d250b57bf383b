package io.myolake.agent.text;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A text file whose encoding, delimiter and decimal mark have been worked out. */
public final class TextFile {
  private static final int OPENING_LINES = 10;
  private static final int OPENING_BYTES = 1 << 16;

  private final Path path;
  private final @Nullable Charset encoding;
  private final TextDialect dialect;
  private final boolean separatorLine;
  private final List<TextTable.Row> head;
  private final List<String> lines = new ArrayList<>();

  /** Its head begins after that many titles. */
  public TextFile(
      Path path, String place, int titles, TextOptions options, Consumer<String> warnings)
      throws IOException {
    this.path = path;
    encoding = options.encoding();
    List<NumberedLine> all = NumberedLine.head(path, place, encoding);
    List<NumberedLine> first = all.subList(Math.min(titles, all.size() - 1), all.size());
    separatorLine =
        titles == 1
            && LineFields.decode(all.get(0).bytes(), 0, all.get(0).bytes().length)
                .matches("\"?sep=.\"?\\W*");
    dialect = TextDialect.of(first, place, options.decimalMark());
    LineFields fields = dialect.fields();
    head =
        first.stream()
            .map(line -> new TextTable.Row(line.number(), line.into(fields).texts()))
            .toList();
    first.forEach(line -> lines.add(LineFields.decode(line.bytes(), 0, line.bytes().length)));
    if (fields.sawLegacyText()) {
      warnings.accept(TextSource.legacyWarning(place));
    }
  }

  /**
   * The start of the first few lines that are not blank, without quotes, by which a format knows
   * its files.
   */
  public static String opening(Path path, @Nullable Charset encoding) throws IOException {
    StringBuilder text = new StringBuilder();
    try (LineReader in = LineReader.open(path, encoding)) {
      for (int count = 0; count < OPENING_LINES && in.next(); count += in.isBlank() ? 0 : 1) {
        if (!in.isBlank()) {
          text.append(
                  LineFields.decode(in.bytes(), 0, Math.min(in.length(), OPENING_BYTES))
                      .replace("\"", "")
                      .strip())
              .append('\n');
        }
      }
    }
    return text.toString();
  }

  /** Takes a line of text. */
  public interface LineTaker {
    void accept(String line) throws IOException;
  }

  /** Gives each line of a file, blank ones too. */
  public static void eachLine(Path path, @Nullable Charset encoding, LineTaker lines)
      throws IOException {
    try (LineReader in = LineReader.open(path, encoding)) {
      while (in.next()) {
        lines.accept(LineFields.decode(in.bytes(), 0, in.length()));
      }
    }
  }

  /** Its first few thousand lines that are not blank. */
  public List<TextTable.Row> head() {
    return head;
  }

  /** Whether its only title is the line that tells a spreadsheet the delimiter. */
  public boolean isAfterSeparatorLine() {
    return separatorLine;
  }

  /** The lines of its head, uncut. */
  public List<String> lines() {
    return Collections.unmodifiableList(lines);
  }

  /** The number of cells that most rows have. */
  public int width() {
    return dialect.width();
  }

  /** Opens it at its start. */
  public Cells open() throws IOException {
    return new Cells(LineReader.open(path, encoding), dialect);
  }
}
