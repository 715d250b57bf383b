package io.myolake.agent.internal.table;

import io.myolake.agent.format.Opening;
import io.myolake.agent.internal.TableConverter;
import io.myolake.agent.text.TextFile;
import java.io.IOException;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * What Arduino's serial monitor and plotter show: lines of numbers that may each have a name, after
 * a time of day and an arrow. That time is of their arrival, and is not read.
 */
public final class ArduinoLines implements TableConverter {
  private static final Pattern STAMP =
      Pattern.compile("^\\s*\\d\\d?:\\d\\d:\\d\\d[.,:]\\d{1,3} ?-> ?");
  private static final Pattern PAIR =
      Pattern.compile(
          "\\G[\\s,;]*+>?(\\p{L}[^:=,;\\t]{0,40}?) ?[:=] ?([-+]?(?:[\\d.]{1,30}+(?:[eE][-+]?\\d{1,3})?|nan|inf|ovf))(?=[\\s,;]|$)");

  /** The names and values of a line that has nothing else. */
  private static Map<String, String> pairs(String line) {
    Map<String, String> pairs = new LinkedHashMap<>();
    Matcher pair = PAIR.matcher(line);
    int end = 0;
    while (pair.find() && pairs.put(pair.group(1), pair.group(2)) == null) {
      end = pair.end();
    }
    return line.substring(end).matches("[\\s,;]*") ? pairs : Map.of();
  }

  @Override
  public boolean recognises(Opening file) throws IOException {
    List<String> lines = TextFile.opening(file.path(), file.options().encoding()).lines().toList();
    // Titles above a table may have the same form, but no two have the same names.
    Map<Object, Long> forms =
        lines.stream()
            .<Object>map(
                line -> STAMP.matcher(line).find() ? "stamped" : List.copyOf(pairs(line).keySet()))
            .filter(form -> !form.equals(List.of()))
            .collect(Collectors.groupingBy(form -> form, Collectors.counting()));
    return forms.values().stream().anyMatch(count -> count >= 3 && 2 * count >= lines.size());
  }

  @Override
  public List<String> convert(Opening file, Writer out) throws IOException {
    // The first line is often cut.
    List<String> names =
        TextFile.opening(file.path(), file.options().encoding())
            .lines()
            .map(line -> List.copyOf(pairs(STAMP.matcher(line).replaceFirst("")).keySet()))
            .filter(own -> !own.isEmpty())
            .reduce((a, b) -> b.size() >= a.size() ? b : a)
            .orElse(List.of());
    TextFile.eachLine(
        file.path(),
        file.options().encoding(),
        whole -> {
          String line = STAMP.matcher(whole.replace("\"", "")).replaceFirst("");
          Map<String, String> pairs = names.isEmpty() ? Map.of() : pairs(line);
          out.write(
              (!pairs.isEmpty() && List.copyOf(pairs.keySet()).equals(names)
                      ? String.join("\t", pairs.values())
                      : line)
                  + "\n");
        });
    return names;
  }
}
