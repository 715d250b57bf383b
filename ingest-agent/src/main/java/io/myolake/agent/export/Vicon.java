package io.myolake.agent.export;

import static java.util.Objects.requireNonNull;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Opening;
import io.myolake.agent.text.Cells;
import io.myolake.agent.text.TextFile;
import io.myolake.agent.text.TextTable;
import io.myolake.schemas.Modality;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The exports of Vicon's Nexus. Each section has a title, a rate, and rows of devices, names and
 * units. What stands before a colon in a name is the subject's, and is not kept.
 */
final class Vicon extends Export {
  private static final String TITLES =
      "Devices|Events|Trajectories|Model Outputs|Joints|Segments|Gait Cycle Parameters|Objects";
  private static final int HEADING_ROWS = 5;
  private static final int MOST_SECTIONS = 32;
  private static final int MOST_EVENTS = 100_000;

  Vicon() {
    super("(" + TITLES + ")[,;\t ]*\n(\\d|Subject)");
  }

  /** The heading of a section, or all of it if it lists events. */
  private static final class Section {
    final List<TextTable.Row> rows = new ArrayList<>();
    double firstFrame = Double.NaN;

    String title() {
      return rows.get(0).cell(0).toLowerCase(Locale.ROOT).replace(' ', '-');
    }

    double rate() {
      return rows.size() < 2 ? Double.NaN : Cells.number(rows.get(1).cell(0));
    }

    boolean hasSamples() {
      return rows.size() == HEADING_ROWS
          && rows.get(3).cell(0).equalsIgnoreCase("Frame")
          && !Double.isNaN(firstFrame);
    }
  }

  @Override
  Contents read(Opening file, TextFile text) throws IOException {
    List<Section> sections = sections(file, text);
    Map<String, ExportLayout> sheets = new HashMap<>();
    Contents contents =
        new Contents(
            channels -> requireNonNull(sheets.get(channels.get(0).group())).open(channels));
    for (int i = 0; i < sections.size(); i++) {
      Section section = sections.get(i);
      if (section.hasSamples()) {
        TextTable.Row names = section.rows.get(3);
        int width =
            IntStream.range(0, names.cells().size())
                    .filter(column -> !names.cell(column).isEmpty())
                    .max()
                    .orElseThrow()
                + 1;
        ExportLayout sheet = new ExportLayout(file, text, section.rows.get(4).line(), width);
        sheet.end =
            i + 1 < sections.size() ? sections.get(i + 1).rows.get(0).line() : Long.MAX_VALUE;
        boolean devices = section.title().equals("devices");
        sheet.ragged = !devices;
        String group =
            devices
                ? String.valueOf(i)
                : sheets.containsKey(section.title()) ? section.title() + i : section.title();
        sheets.put(group, sheet);
        describe(section, group, width, contents);
      } else if (!section.title().equals("events")) {
        file.warn(
            "left out the section " + section.rows.get(0).cell(0) + ", which holds no samples");
      }
    }
    // Events are timed from the trial's first frame, at which the export need not begin.
    double firstFrame =
        sections.stream()
            .filter(Section::hasSamples)
            .mapToDouble(section -> section.firstFrame)
            .min()
            .orElse(1);
    for (Section section : sections) {
      for (TextTable.Row row :
          section.title().equals("events")
              ? section.rows.stream().skip(3).toList()
              : List.<TextTable.Row>of()) {
        contents.note(
            Cells.number(row.cell(3)) - (firstFrame - 1) / section.rate(),
            0,
            row.cell(1) + " " + row.cell(2));
      }
    }
    return contents;
  }

  private static List<Section> sections(Opening file, TextFile text) throws IOException {
    Pattern title = Pattern.compile(TITLES, Pattern.CASE_INSENSITIVE);
    List<Section> sections = new ArrayList<>();
    try (Cells cells = text.open()) {
      while (cells.next()) {
        if (cells.line() < text.head().get(0).line()) {
          continue;
        }
        if (cells.filled() == 1 && title.matcher(cells.text(0)).matches()) {
          sections.add(new Section());
        }
        if (sections.isEmpty() || sections.size() > MOST_SECTIONS) {
          throw file.invalid(
              "it must begin with a section's title, and have at most "
                  + MOST_SECTIONS
                  + " sections");
        }
        Section section = sections.get(sections.size() - 1);
        if (section.rows.size() < HEADING_ROWS
            || (section.title().equals("events") && section.rows.size() < MOST_EVENTS)) {
          section.rows.add(new TextTable.Row(cells.line(), cells.texts()));
        } else if (Double.isNaN(section.firstFrame)) {
          section.firstFrame = cells.number(0);
        }
      }
    }
    return sections;
  }

  private static void describe(Section section, String group, int width, Contents contents) {
    TextTable.Row names = section.rows.get(3);
    boolean devices = section.title().equals("devices");
    String device = "";
    for (int column = 2; column < width; column++) {
      String stated = section.rows.get(2).cell(column);
      device = stated.isEmpty() ? device : stated.replaceFirst(".*:", "");
      String name = names.cell(column);
      boolean alone = !name.matches("\\d+") && Collections.frequency(names.cells(), name) == 1;
      Channel own =
          Channel.of(column, name, section.rate(), section.rows.get(4).cell(column))
              .described(device);
      contents.add(
          Channel.of(column, alone && devices ? name : device + " " + name, own.rate(), own.unit())
              .in(group)
              .measuring(devices ? own.modality() : Modality.OTHER));
    }
  }
}
