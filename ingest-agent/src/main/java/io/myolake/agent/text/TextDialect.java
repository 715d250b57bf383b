package io.myolake.agent.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.myolake.agent.source.InputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How the rows of a table of samples are written.
 *
 * @param width the number of fields that most rows have
 */
record TextDialect(char delimiter, int width, char decimalMark) {
  /** In order of preference: a file with tabs or semicolons may well have commas in its numbers. */
  private static final char[] DELIMITERS = {'\t', ';', '|', ',', LineFields.SPACES};

  private static final double NEARLY_AS_GOOD = 0.8;
  private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");
  private static final Pattern SPLIT_DECIMAL = Pattern.compile("\\s*(-0,\\d+|[+-]?\\d+,0\\d+)\\s*");

  private record Trial(char delimiter, int width, double score) {}

  static TextDialect of(List<NumberedLine> head, String place, @Nullable Character givenMark)
      throws InputException {
    List<NumberedLine> tried = NumberedLine.spread(head);
    List<Trial> trials = new ArrayList<>();
    for (char delimiter : DELIMITERS) {
      trials.add(trial(tried, delimiter));
    }
    double best = trials.stream().mapToDouble(Trial::score).max().orElse(0);
    if (best == 0) {
      throw InputException.unreadable(place, "it has no rows of numbers");
    }
    List<Trial> good =
        trials.stream().filter(trial -> trial.score >= NEARLY_AS_GOOD * best).toList();
    Trial chosen = good.stream().filter(trial -> trial.width > 1).findFirst().orElse(good.get(0));
    if (chosen.delimiter == ',' && good.get(0).width == 1 && isOneColumn(head, givenMark)) {
      chosen = good.get(0);
    }
    return new TextDialect(
        chosen.delimiter,
        chosen.width,
        givenMark == null ? decimalMark(head, chosen, place) : givenMark);
  }

  /** Scores a delimiter by how many rows of one width it gives, and how much of them is numbers. */
  private static Trial trial(List<NumberedLine> lines, char delimiter) {
    LineFields fields = new LineFields(delimiter);
    Map<Integer, Double> scores = new TreeMap<>();
    for (NumberedLine line : lines) {
      line.into(fields);
      int numbers = 0;
      int texts = 0;
      for (int field = 0; field < fields.count(); field++) {
        if (fields.isNumber(field)) {
          numbers++;
        } else if (!fields.isEmpty(field)) {
          texts++;
        }
      }
      scores.merge(
          fields.count(), numbers == 0 ? 0 : (double) numbers / (numbers + texts), Double::sum);
    }
    Map.Entry<Integer, Double> most =
        Collections.max(scores.entrySet(), Map.Entry.comparingByValue());
    return new Trial(delimiter, most.getKey(), most.getValue());
  }

  /** Tells "1,05" as one number from two: no program writes the integers 05 or -0. */
  private static boolean isOneColumn(List<NumberedLine> head, @Nullable Character givenMark) {
    if (givenMark != null) {
      return givenMark == ',';
    }
    long split =
        head.stream()
            .filter(line -> SPLIT_DECIMAL.matcher(new String(line.bytes(), ISO_8859_1)).matches())
            .count();
    return split > head.size() / 50;
  }

  private static char decimalMark(List<NumberedLine> head, Trial layout, String place)
      throws InputException {
    LineFields fields = new LineFields(layout.delimiter);
    int points = 0;
    int commas = 0;
    int whole = 0;
    boolean onlyThousands = true;
    String example = "";
    for (NumberedLine line : head) {
      line.into(fields);
      for (int field = 0; field < fields.count() && fields.count() == layout.width; field++) {
        boolean withPoint = !Double.isNaN(fields.number(field, '.'));
        boolean withComma = !Double.isNaN(fields.number(field, ','));
        if (withPoint && withComma) {
          whole++;
        } else if (withPoint) {
          points++;
        } else if (withComma) {
          commas++;
          if (onlyThousands) {
            example = fields.text(field);
            onlyThousands = THOUSANDS.matcher(example).matches();
          }
        }
      }
    }
    if (commas > points && onlyThousands && whole > 0) {
      throw InputException.wrongCall(
          place,
          "Cannot tell whether the comma in "
              + example
              + " marks decimals or thousands: give --decimal comma, or save the file without separators of thousands");
    }
    return commas > points ? ',' : '.';
  }

  LineFields fields() {
    return new LineFields(delimiter);
  }
}
