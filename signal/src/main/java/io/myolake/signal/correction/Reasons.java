package io.myolake.signal.correction;

/** Why features are left as they are. The word before the colon stays the same, for queries. */
final class Reasons {
  static final String REFERENCE = "reference: this is the reference session";
  static final String NEW_POSITION =
      "new-position: the reference session has shown fewer than two gestures in this position";
  static final String POOR_REFERENCE =
      "poor-reference: the reference session shows fewer than two gestures besides rest with all channels working";
  static final String NO_GESTURE =
      "few-gestures: no gesture seen so far, and two besides rest are needed";
  static final String ONE_GESTURE =
      "few-gestures: one gesture seen so far, and two besides rest are needed";
  static final String UNSURE =
      "few-gestures: fewer than two of the reference's gestures are recognised so far";
  static final String UNCLEAR_TURN =
      "unclear-rotation: the gestures seen so far fit the ring in more than one way";
  static final String UNLIKE =
      "unlike-reference: no rotation and gains make the activity resemble the reference's gestures";
  static final String NO_AMPLITUDE =
      "unsupported: the recipe has no amplitude feature, such as mav";
  static final String TOO_WIDE =
      "unsupported: more than " + Space.GUIDE_VALUES + " channels or modules";
  static final String ALL_FLAT = "dead-channel: all channels are flat";

  private Reasons() {}

  static String flat(Space space, int channel) {
    return "dead-channel: " + space.nameOf(channel) + " is flat or misses samples";
  }

  static String deaf(Space space, int channel) {
    return "dead-channel: " + space.nameOf(channel) + " does not follow the gestures";
  }

  static String differs(String what, Object own, Object reference) {
    return "other-setup: the " + what + " is " + own + ", and the reference's is " + reference;
  }
}
