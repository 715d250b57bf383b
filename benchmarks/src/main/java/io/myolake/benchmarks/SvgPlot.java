package io.myolake.benchmarks;

import io.myolake.settings.Numbers;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Line charts side by side that share their x values, as SVG. */
final class SvgPlot {
  private static final int WIDTH = 300;
  private static final int HEIGHT = 180;
  private static final int MARGIN = 45;
  private static final List<String> COLOURS = List.of("#0072b2", "#d55e00");

  private final String title;
  private final List<Double> xs;
  private final double tick;
  private final StringBuilder body = new StringBuilder();
  private int panels;

  /** Takes rising x values, and the distance between their ticks. */
  SvgPlot(String title, List<Double> xs, double tick) {
    this.title = title;
    this.xs = xs;
    this.tick = tick;
  }

  /** Adds a chart from 0 up to a top, with a line for each name. NaN has no point. */
  void panel(String heading, double top, double step, Map<String, List<Double>> lines) {
    int left = MARGIN + panels++ * (WIDTH + 2 * MARGIN);
    DoubleUnaryOperator across =
        x -> left + WIDTH * (x - xs.get(0)) / (xs.get(xs.size() - 1) - xs.get(0));
    DoubleUnaryOperator up = y -> MARGIN + HEIGHT * (1 - y / top);
    text(left, MARGIN - 16, "start", "black", heading);
    text(left + WIDTH / 2.0, MARGIN + HEIGHT + 36, "middle", "black", title);
    for (double y = 0; y <= top; y += step) {
      body.append(
          String.format(
              Locale.ROOT,
              "<path d=\"M%d %.1fh%d\" stroke=\"#ddd\"/>\n",
              left,
              up.applyAsDouble(y),
              WIDTH));
      text(left - 6, up.applyAsDouble(y) + 4, "end", "black", Numbers.plain(y));
    }
    for (double x = xs.get(0); x <= xs.get(xs.size() - 1); x += tick) {
      text(across.applyAsDouble(x), MARGIN + HEIGHT + 17, "middle", "black", Numbers.plain(x));
    }
    int line = 0;
    for (Map.Entry<String, List<Double>> ys : lines.entrySet()) {
      String points =
          IntStream.range(0, xs.size())
              .filter(i -> Double.isFinite(ys.getValue().get(i)))
              .mapToObj(
                  i ->
                      String.format(
                          Locale.ROOT,
                          "%.1f,%.1f",
                          across.applyAsDouble(xs.get(i)),
                          up.applyAsDouble(ys.getValue().get(i))))
              .collect(Collectors.joining(" "));
      body.append(
          "<polyline points=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"2\"/>\n"
              .formatted(points, COLOURS.get(line)));
      text(left + WIDTH, MARGIN + 15 + 15 * line, "end", COLOURS.get(line), ys.getKey());
      line++;
    }
  }

  private void text(double x, double y, String anchor, String colour, String words) {
    if (!words.isEmpty()) {
      body.append(
          String.format(
              Locale.ROOT,
              "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\" fill=\"%s\">%s</text>\n",
              x,
              y,
              anchor,
              colour,
              words));
    }
  }

  @Override
  public String toString() {
    return "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%s\" height=\"%s\" font-family=\"sans-serif\" font-size=\"12\">\n<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n%s</svg>\n"
        .formatted(panels * (WIDTH + 2 * MARGIN), HEIGHT + 2 * MARGIN, body);
  }
}
