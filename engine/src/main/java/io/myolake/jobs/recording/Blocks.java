package io.myolake.jobs.recording;

import io.myolake.schemas.Block;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Micros;
import io.myolake.schemas.Reception;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.Signal;
import io.myolake.signal.window.Delivery;
import io.myolake.signal.window.Results;
import io.myolake.signal.window.StreamProcessor;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongToDoubleFunction;
import java.util.function.LongUnaryOperator;

/** Brings the streams and blocks of frames to {@code signal}, which knows nothing of frames. */
public final class Blocks {
  private Blocks() {}

  /** What processing needs to know of a stream. */
  public static Signal signal(StreamInfo stream) {
    return new Signal(
        stream.modality().toString(),
        stream.rate(),
        stream.channels().size(),
        stream.layout() == Layout.RING,
        stream.unit(),
        stream.attributes());
  }

  /**
   * Gives a processor a block's values, with its labels and all else that is known of it.
   *
   * @param celsius from a time in microseconds to the temperature then, or NaN
   */
  public static void feed(
      StreamProcessor processor,
      Block block,
      double[][] values,
      LongToDoubleFunction celsius,
      Results results) {
    NavigableMap<Long, Double> excitations = new TreeMap<>();
    for (Mark mark : block.marks()) {
      switch (mark.kind()) {
        case Mark.LABEL ->
            processor
                .extractor()
                .ifPresent(
                    windows ->
                        windows.labels().add(mark.value(), mark.firstSample(), mark.samples()));
        case Mark.POSITION ->
            processor
                .extractor()
                .ifPresent(
                    windows ->
                        windows.positions().add(mark.value(), mark.firstSample(), mark.samples()));
        case Mark.EXCITATION ->
            excitations.put(
                mark.firstSample(),
                mark.value().matches("\\d{1,12}(\\.\\d{1,20})?")
                    ? Double.parseDouble(mark.value())
                    : Double.NaN);
        default -> {}
      }
    }
    LongUnaryOperator micros = sample -> Micros.of(block.clock().timeOf(sample));
    Reception link = block.reception();
    processor.accept(
        block.firstSample(),
        values,
        new Delivery(
            micros,
            sample -> celsius.applyAsDouble(micros.applyAsLong(sample)),
            excitations,
            link == null ? 0 : link.packets(),
            link == null ? 0 : link.lostPackets()),
        results);
  }
}
