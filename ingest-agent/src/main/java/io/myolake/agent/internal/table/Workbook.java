package io.myolake.agent.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.agent.format.Opening;
import io.myolake.agent.internal.TableConverter;
import io.myolake.agent.source.InputException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Writer;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * A sheet of an .xlsx workbook, which is read as it is unpacked. The libraries for it would double
 * the agent's archive.
 */
public final class Workbook implements TableConverter {
  private static final String BOOK = "xl/workbook.xml";

  /** Of each part but the sheet, since those are held in memory. */
  private static final long MOST_HELD = 32 << 20;

  private static final int MOST_COLUMNS = 16_384;
  private static final int MOST_ROWS = 1 << 20;

  @Override
  public List<String> endings() {
    return List.of(".xlsx");
  }

  @Override
  public boolean recognises(Opening file) throws IOException {
    if (!file.start(4).equals("PK\3\4")) {
      return false;
    }
    try (ZipFile zip = new ZipFile(file.path().toFile())) {
      return zip.getEntry(BOOK) != null;
    }
  }

  @Override
  public List<String> convert(Opening file, Writer out) throws IOException {
    try (ZipFile zip = new ZipFile(file.path().toFile())) {
      new Reading(zip, out).sheet(file);
      return List.of();
    } catch (XMLStreamException
        | IllegalArgumentException
        | IndexOutOfBoundsException
        | DateTimeException e) {
      throw file.invalid(
          "its workbook is damaged or too large: "
              + String.valueOf(e.getMessage()).replaceAll("\\s+", " "));
    }
  }

  /** Takes the start of each element. */
  private interface Element {
    void see(String name, XMLStreamReader xml) throws XMLStreamException, IOException;
  }

  private static final class Reading {
    private final ZipFile zip;
    private final Writer out;
    private final List<StringBuilder> texts = new ArrayList<>();

    /** For each style of cell, whether it shows a date or time. */
    private final List<Boolean> dates = new ArrayList<>();

    private LocalDateTime epoch = LocalDateTime.of(1899, 12, 30, 0, 0);
    private final List<String> row = new ArrayList<>();
    private int line;
    private int width;
    private int column;
    private String type = "";
    private boolean dated;

    Reading(ZipFile zip, Writer out) {
      this.zip = zip;
      this.out = out;
    }

    void sheet(Opening file) throws IOException, XMLStreamException {
      Map<String, String> sheets = new LinkedHashMap<>();
      Map<String, String> parts = new HashMap<>();
      read(
          BOOK,
          MOST_HELD,
          (name, xml) -> {
            if (name.equals("sheet")) {
              sheets.put(attribute(xml, "name"), attribute(xml, "id"));
            }
            epoch =
                attribute(xml, "date1904").matches("1|true")
                    ? LocalDateTime.of(1904, 1, 1, 0, 0)
                    : epoch;
          });
      read(
          "xl/_rels/workbook.xml.rels",
          MOST_HELD,
          (name, xml) ->
              parts.put(
                  attribute(xml, "Id"), attribute(xml, "Target").replaceFirst("^/?(xl/)?", "xl/")));
      String wanted =
          Objects.requireNonNullElse(
              file.variable(), sheets.keySet().stream().findFirst().orElse(""));
      if (!sheets.containsKey(wanted)) {
        throw InputException.wrongCall(
            file.place(),
            "Unknown sheet \""
                + wanted
                + "\": give --variable with one of "
                + String.join(", ", sheets.keySet()));
      }
      if (sheets.size() > 1 && file.variable() == null) {
        file.warn(
            "only its first sheet is read. For another, give --variable with one of "
                + String.join(", ", sheets.keySet()));
      }
      styles();
      read(
          "xl/sharedStrings.xml",
          MOST_HELD,
          (name, xml) -> {
            if (name.equals("si")) {
              texts.add(new StringBuilder());
            } else if (name.equals("t")) {
              texts.get(texts.size() - 1).append(xml.getElementText());
            }
          });
      read(parts.getOrDefault(sheets.get(wanted), "?"), MOST_BYTES, this::cells);
      endRows(line + 1);
    }

    private void styles() throws IOException, XMLStreamException {
      Map<String, String> codes = new HashMap<>();
      read(
          "xl/styles.xml",
          MOST_HELD,
          (name, xml) -> {
            String id = attribute(xml, "numFmtId");
            switch (name) {
              case "numFmt" ->
                  codes.put(
                      id,
                      attribute(xml, "formatCode").replaceAll("\"[^\"]*\"|\\[[^]hms]*]|\\\\.", ""));
              case "cellXfs" -> dates.clear();
              case "xf" ->
                  dates.add(
                      id.matches("1[4-9]|2[0-2]|4[5-7]")
                          || codes.getOrDefault(id, "").matches("(?is).*(yy|h+]?:|:ss).*"));
              default -> {}
            }
          });
    }

    private void cells(String name, XMLStreamReader xml) throws XMLStreamException, IOException {
      String place = attribute(xml, "r");
      switch (name) {
        case "row" -> {
          endRows(place.isEmpty() ? line + 1 : Integer.parseInt(place));
          column = 0;
        }
        case "c" -> {
          column =
              place.isEmpty()
                  ? column + 1
                  : place
                      .chars()
                      .limit(4)
                      .filter(Character::isLetter)
                      .reduce(0, (sum, letter) -> 26 * sum + letter - 'A' + 1);
          type = attribute(xml, "t");
          String style = attribute(xml, "s");
          dated =
              !style.isEmpty()
                  && Integer.parseInt(style) < dates.size()
                  && dates.get(Integer.parseInt(style));
        }
        case "v", "t" -> {
          Objects.checkIndex(column - 1, MOST_COLUMNS);
          row.addAll(Collections.nCopies(Math.max(0, column - row.size()), ""));
          row.set(column - 1, row.get(column - 1) + value(xml.getElementText()));
        }
        default -> {}
      }
    }

    private String value(String text) {
      if (type.equals("s")) {
        return texts.get(Integer.parseInt(text)).toString();
      }
      if (!dated || !type.matches("n?") || text.isEmpty()) {
        return text;
      }
      // A number of days is exact to about a microsecond, and Excel shows milliseconds.
      double days = Double.parseDouble(text);
      return epoch
          .plus(Math.round(days * 86_400e4) * 100, ChronoUnit.MICROS)
          .format(
              DateTimeFormatter.ofPattern(
                  days < 1 ? "HH:mm:ss.SSSS" : "uuuu-MM-dd HH:mm:ss.SSSS", Locale.ROOT));
    }

    /**
     * A row that the sheet leaves out is empty, and so a missing sample. Lines keep the numbers of
     * their rows.
     */
    private void endRows(int next) throws IOException {
      Objects.checkIndex(next, MOST_ROWS + 2);
      for (line = Math.max(1, line); line < next; line++) {
        width = Math.max(width, row.size());
        out.write(
            row.stream().map(TableConverter::cell).collect(Collectors.joining("\t"))
                + "\t".repeat(Math.max(0, width - Math.max(1, row.size())))
                + "\n");
        row.clear();
      }
    }

    private static String attribute(XMLStreamReader xml, String name) {
      return Objects.toString(xml.getAttributeValue(null, name), "");
    }

    /** A part that is absent is empty. No entity is expanded. */
    private void read(String part, long limit, Element elements)
        throws IOException, XMLStreamException {
      ZipEntry entry = zip.getEntry(part);
      if (entry == null) {
        return;
      }
      XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
      factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
      try (Limited in = new Limited(zip.getInputStream(entry), limit)) {
        XMLStreamReader xml = factory.createXMLStreamReader(new InputStreamReader(in, UTF_8));
        while (xml.hasNext()) {
          if (xml.next() == XMLStreamConstants.START_ELEMENT) {
            in.sinceElement = 0;
            elements.see(xml.getLocalName(), xml);
          }
        }
      }
    }
  }

  /** The parser holds a whole text or attribute, so those have a limit too. */
  private static final class Limited extends FilterInputStream {
    private static final int LONGEST_ELEMENT = 1 << 20;
    private final long limit;
    private long total;
    private long sinceElement;

    Limited(InputStream in, long limit) {
      super(in);
      this.limit = limit;
    }

    @Override
    public int read(byte[] bytes, int from, int most) throws IOException {
      int count = super.read(bytes, from, most);
      total += count;
      sinceElement += count;
      if (total > limit || sinceElement > LONGEST_ELEMENT) {
        throw new IOException(
            "unpacked, a part is over the limit of "
                + (limit >> 20)
                + " MB, or a cell over that of 1 MB");
      }
      return count;
    }
  }
}
