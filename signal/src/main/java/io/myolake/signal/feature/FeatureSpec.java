package io.myolake.signal.feature;

import io.myolake.settings.Arguments;
import io.myolake.settings.Setting;

/** A feature with the values of its parameters. */
public record FeatureSpec(Feature feature, Arguments arguments) {
  /** A feature with its defaults. */
  public static FeatureSpec of(Feature feature) {
    return new FeatureSpec(feature, new Arguments(feature.parameters(), Setting.of(null)));
  }
}
