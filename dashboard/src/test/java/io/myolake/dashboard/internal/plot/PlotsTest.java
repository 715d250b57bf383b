package io.myolake.dashboard.internal.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.myolake.dashboard.internal.page.HttpAnswer;
import io.myolake.schemas.Block;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Modality;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.Samples;
import io.myolake.schemas.StreamInfo;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PlotsTest {
  private static final StreamInfo STREAM =
      new StreamInfo("emg", Modality.EMG, Layout.NONE, 10, null, List.of("a"), Map.of());

  private static void add(PlotTrace trace, long first, List<Mark> marks, double... samples) {
    double[][] values = {samples};
    Block block =
        new Block(
            STREAM,
            first,
            Samples.narrowest(values, samples.length),
            List.of(),
            marks,
            new SampleClock(0, Instant.EPOCH, 10),
            null);
    trace.add(block, values, values, 0, samples.length);
  }

  @Test
  void aTraceKeepsEverySpikeAndBreaksAtAGap() throws IOException {
    PlotTrace trace = new PlotTrace(new PlotSpan(Instant.EPOCH, 0, 2), STREAM, 0, 4);
    add(trace, 0, List.of(), 1, 2, 99, 3, 0, Double.NaN);
    add(trace, 6, List.of(new Mark(Mark.LABEL, "fist", 7, 1)), -7, 1);
    add(trace, 16, List.of(), 5);
    assertThat(HttpAnswer.json(trace.points()).body())
        .contains(
            "\"time\":[0.0,0.4,0.5,1.6]",
            "\"low\":[1.0,-7.0,null,5.0]",
            "\"high\":[99.0,1.0,null,5.0]",
            "\"label\":[null,\"fist\",null,null]");
  }

  @Test
  void aSinesDensityLiesAtItsFrequencyAndSumsToItsPower() {
    double[][] values = {
      IntStream.range(0, 1000)
          .mapToDouble(i -> i == 300 ? Double.NaN : 5 + 3 * Math.sin(2 * Math.PI * 125 * i / 1000))
          .toArray()
    };
    WelchSpectrum welch = new WelchSpectrum(1, 256, 1000, 1);
    welch.add(values, 0, 0, 100);
    welch.add(values, 0, 100, 1000);
    float[] density = welch.density().get(0);
    assertThat(IntStream.range(0, density.length).mapToDouble(k -> density[k]).sum() * 1000 / 256)
        .isCloseTo(4.5, within(1e-4));
    assertThat(IntStream.range(0, density.length).filter(k -> density[k] > 0.5))
        .containsExactly(31);
  }
}
