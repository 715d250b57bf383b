package io.myolake.lakehouse.dataset;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.sql.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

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
   * @param channel from 1; 0 if it belongs to a pair
   */
  public record Column(String name, String feature, int index, int channel) {}

  /** All values, in order. */
  public List<Column> columns() {
    List<Column> columns = new ArrayList<>();
    for (int i = 0; i < features.size(); i++) {
      String feature = features.get(i);
      int each = paired.contains(feature) ? 0 : widths.get(i) / channels;
      for (int index = 0; index < widths.get(i); index++) {
        int channel = each == 0 ? 0 : index / each + 1;
        columns.add(
            new Column(
                feature + "_" + (each <= 1 ? index + 1 : channel + "_" + (index % each + 1)),
                feature,
                index + 1,
                channel));
      }
    }
    return columns;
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
