package io.myolake.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SamplesTest {
  @ParameterizedTest
  @CsvSource({
    "-128, 127, INT8",
    "0, 128, INT16",
    "-129, 0, INT16",
    "-32768, 32767, INT16",
    "32768, -1, INT24",
    "-8388608, 8388607, INT24",
    "8388608, 0, INT32",
    "-2147483648, 2147483647, INT32",
    "2147483649, 0, FLOAT64",
    "0.5, -0.25, FLOAT32",
    "-0.0, 1, FLOAT32",
    "0.1, 1, FLOAT64",
    "1e300, 4.9e-324, FLOAT64"
  })
  void packsValuesBitForBitIntoTheSmallestType(double first, double second, SampleType type) {
    Samples samples = Samples.narrowest(new double[][] {{first, second}, {second, first}}, 2);
    double[] read = new double[2];
    samples.read(1, read);
    assertThat(samples.type()).isEqualTo(type);
    assertThat(Arrays.equals(read, new double[] {second, first})).isTrue();
  }

  @Test
  void refusesDataOfTheWrongSize() {
    assertThatThrownBy(
            () ->
                new Samples(SampleType.INT16, 2, 3, ByteBuffer.allocate(11), List.of(), List.of()))
        .hasMessage("Invalid data of 11 bytes: 2 channels of 3 int16 samples take 12");
  }
}
