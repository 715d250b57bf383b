package io.myolake.signal.recipe;

import io.myolake.settings.Setting;
import java.util.List;
import java.util.Map;

/** What is done to each modality unless a recipe says otherwise, written as a recipe would. */
final class ModalityDefaults {
  private static final Map<String, Object> SLOW =
      Map.of("window", "1s", "step", "1s", "features", "mean");

  private static final Setting TREE =
      Setting.of(
          Map.of(
              "emg",
                  Map.of(
                      "filters",
                      List.of("notch", Map.of("band-pass", Map.of("low", 20))),
                      "features",
                      "mav,rms,wl,zc,ssc,mnf,mdf"),
              // An envelope is already rectified and smoothed: a high-pass would erase it.
              "emg-envelope", Map.of("features", "mav,rms,wl"),
              "fmg",
                  Map.of(
                      "filters",
                      List.of(Map.of("low-pass", Map.of("order", 2)), "creep", "baseline"),
                      "features",
                      "mean,rms,slope"),
              "mmg",
                  Map.of(
                      "filters",
                      List.of(Map.of("band-pass", Map.of("low", 5)), "rigid-motion", "temperature"),
                      "features",
                      "rms,mnf"),
              "eim", Map.of("features", "mean,change"),
              "accel", Map.of("features", "mean"),
              "gyro", Map.of("features", "mean"),
              "orientation", Map.of("features", "mean"),
              "pressure", SLOW,
              "temperature", SLOW));

  private ModalityDefaults() {}

  /** Not set for a modality whose samples are only stored. */
  static Setting of(String modality) {
    return TREE.get(modality);
  }

  /**
   * Whether a modality tells of the arm and its surroundings. Features meant for muscles pass it
   * by.
   */
  static boolean isContext(String modality) {
    return List.of("accel", "gyro", "orientation", "pressure", "temperature").contains(modality);
  }
}
