package io.myolake.agent.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalsTest {
  private static double parse(String text) {
    return DecimalParser.parse(text.getBytes(UTF_8), 0, text.length(), '.');
  }

  @Property(seed = "8", tries = 20_000)
  void readsEveryNumberAsJavaDoes(@ForAll long seed) {
    Random random = new Random(seed);
    double value = random.nextGaussian() * Math.pow(10, random.nextInt(60) - 30);
    String text =
        String.format(
            Locale.ROOT, "%." + random.nextInt(22) + (random.nextBoolean() ? "e" : "f"), value);
    assertThat(Double.doubleToLongBits(parse(text)))
        .as(text)
        .isEqualTo(Double.doubleToLongBits(Double.parseDouble(text)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "", "-", ".", "1.2.3", "1e", "1e+", "e5", "1d", "0x10", "1-2", "1 2", "--1", "1,5", "1e999"
      })
  void readsNothingElse(String text) {
    assertThat(parse(text)).isNaN();
  }
}
