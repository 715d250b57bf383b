package io.myolake.engine.internal.table;

import static java.util.Objects.requireNonNull;

import io.myolake.signal.correction.Corrected;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.pose.Pose;
import io.myolake.signal.window.FeatureWindow;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A window of a stream, before and after correction.
 *
 * @param samples its length
 * @param pose of the forearm in its middle, if that is known
 * @param labelSeen whether correction was given its label
 */
public record CorrectedWindow(
    StreamContext at,
    FeatureWindow plain,
    int samples,
    @Nullable Pose pose,
    Corrected corrected,
    boolean labelSeen) {
  public Instant start() {
    return at.clock().timeOf(plain.firstSample());
  }

  /** The time just after its last sample. */
  public Instant end() {
    return at.clock().timeOf(plain.firstSample() + samples);
  }

  public List<String> flags() {
    return SharedColumns.names(plain.flags());
  }

  /** From a flag to its channels, from 1. */
  public Map<String, List<Integer>> channelFlags() {
    Map<String, List<Integer>> byFlag = new LinkedHashMap<>();
    plain
        .channels()
        .forEach(
            (flag, channels) ->
                byFlag.put(
                    flag.toString(), channels.stream().mapToObj(channel -> channel + 1).toList()));
    return byFlag;
  }

  /** From each feature's name to its values as its column has them, with NaN for null. */
  public Map<String, float[]> plainColumns() {
    return columns(plain.values());
  }

  /** The same after correction. */
  public Map<String, float[]> correctedColumns() {
    return columns(corrected.values());
  }

  /** In one order for both. */
  private Map<String, float[]> columns(Map<Feature, float[]> byFeature) {
    Map<String, float[]> columns = new LinkedHashMap<>();
    plain
        .values()
        .keySet()
        .forEach(
            feature ->
                columns.put(
                    feature.toString(), feature.column(requireNonNull(byFeature.get(feature)))));
    return columns;
  }
}
