package io.myolake.signal.correction.internal.fit;

import io.myolake.signal.correction.internal.gesture.FeatureSpace;

/** Why features are left as they are. The word before the colon stays the same, for queries. */
public final class SkipReasons {
  public static final String REFERENCE = "reference: this is the reference session";
  public static final String NEW_POSITION =
      "new-position: the reference session has shown fewer than two gestures in this position";
  public static final String POOR_REFERENCE =
      "poor-reference: the reference session shows fewer than two gestures besides rest with all channels working";
  public static final String NO_GESTURE =
      "few-gestures: no gesture seen so far, and two besides rest are needed";
  public static final String ONE_GESTURE =
      "few-gestures: one gesture seen so far, and two besides rest are needed";
  public static final String UNSURE =
      "few-gestures: fewer than two of the reference's gestures are recognised so far";
  public static final String UNCLEAR_TURN =
      "unclear-rotation: the gestures seen so far fit the ring in more than one way";
  public static final String UNLIKE =
      "unlike-reference: no rotation and gains make the activity resemble the reference's gestures";
  public static final String NO_AMPLITUDE =
      "unsupported: the recipe has no amplitude feature, such as mav";
  public static final String TOO_WIDE =
      "unsupported: more than " + FeatureSpace.GUIDE_VALUES + " channels or modules";
  public static final String ALL_FLAT = "dead-channel: all channels are flat";

  private SkipReasons() {}

  public static String flat(FeatureSpace space, int channel) {
    return "dead-channel: " + space.nameOf(channel) + " is flat or misses samples";
  }

  public static String deaf(FeatureSpace space, int channel) {
    return "dead-channel: " + space.nameOf(channel) + " does not follow the gestures";
  }

  public static String differs(String what, Object own, Object reference) {
    return "other-setup: the " + what + " is " + own + ", and the reference's is " + reference;
  }
}
