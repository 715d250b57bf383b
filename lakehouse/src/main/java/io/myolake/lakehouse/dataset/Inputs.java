package io.myolake.lakehouse.dataset;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.sql.Sql;
import io.myolake.schemas.internal.InputName;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How a window's features are laid side by side.
 *
 * @param widths how many values each feature has
 * @param paired the features whose values belong to pairs of channels
 */
public record Inputs(
    List<String> features, List<Integer> widths, List<String> paired, int channels) {
  /**
   * One value of a window.
   *
   * @param index its place in its feature's list, from 1
   * @param channel from 1; 0 if it belongs to a pair, to another stream or to the pose
   */
  public record Column(String name, String feature, int index, int channel) {}

  /** All values, in order. */
  public List<Column> columns() {
    List<Column> columns = new ArrayList<>();
    for (int i = 0; i < features.size(); i++) {
      String feature = features.get(i);
      InputName name = InputName.of(feature);
      List<Integer> kept =
          IntStream.rangeClosed(1, channels)
              .filter(channel -> !name.without().contains(channel))
              .boxed()
              .toList();
      int each = paired.contains(name.feature()) || !name.isOwn() ? 0 : widths.get(i) / kept.size();
      for (int index = 0; index < widths.get(i); index++) {
        int channel = each == 0 ? 0 : kept.get(Math.min(kept.size() - 1, index / each));
        String place =
            each == 0
                ? String.valueOf(index + 1)
                : channel + (each == 1 ? "" : "_" + (index % each + 1));
        columns.add(new Column(name.label() + "_" + place, feature, index + 1, channel));
      }
    }
    return columns;
  }

  /** How many values there are. */
  public int width() {
    return widths.stream().mapToInt(Integer::intValue).sum();
  }

  /** These, and then those of some others that they lack. */
  public Inputs and(Inputs others) {
    Map<String, Integer> all = new LinkedHashMap<>();
    for (Inputs each : List.of(this, others)) {
      for (int i = 0; i < each.features.size(); i++) {
        all.putIfAbsent(each.features.get(i), each.widths.get(i));
      }
    }
    return new Inputs(
        List.copyOf(all.keySet()),
        List.copyOf(all.values()),
        Stream.concat(paired.stream(), others.paired.stream()).distinct().toList(),
        channels);
  }

  /** These, and then the stream's own features of the windows so many steps before. */
  public Inputs withHistory(List<Integer> lags) {
    Inputs all = this;
    for (int lag : lags) {
      for (int i = 0; i < features.size(); i++) {
        InputName name = InputName.of(features.get(i));
        if (name.isOwn() && name.lag() == 0) {
          all =
              all.and(
                  new Inputs(
                      List.of(name.before(lag).toString()),
                      List.of(widths.get(i)),
                      List.of(),
                      channels));
        }
      }
    }
    return all;
  }

  /** A window's values by their features. */
  public Map<String, float[]> byFeature(float[] values) {
    Map<String, float[]> parts = new LinkedHashMap<>();
    for (int i = 0, at = 0; i < features.size(); at += widths.get(i), i++) {
      parts.put(features.get(i), Arrays.copyOfRange(values, at, at + widths.get(i)));
    }
    return parts;
  }

  /** The columns of the relation f, as a list for select. */
  String sql(boolean corrected) {
    return sql(corrected, columns().stream().map(Column::name).toList());
  }

  /** The same under other names. */
  String sql(boolean corrected, List<String> names) {
    List<Column> columns = columns();
    return IntStream.range(0, columns.size())
        .mapToObj(
            i ->
                "f."
                    + Sql.identifier(columns.get(i).feature + (corrected ? Lake.CORRECTED : ""))
                    + "["
                    + columns.get(i).index
                    + "] as "
                    + Sql.identifier(names.get(i)))
        .collect(Collectors.joining(", "));
  }
}
