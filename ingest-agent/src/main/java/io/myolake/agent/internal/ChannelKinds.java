package io.myolake.agent.internal;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Opening;
import io.myolake.schemas.Modality;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** What a file's channels show of each other. */
public final class ChannelKinds {
  private static final String SITE =
      "(fp[12z]|(af|fc|cp|po|ft|tp|[fcpo])(z|[1-9]|10)|t([3-9]|10)|[am][12]|ref|le|avg)";

  /**
   * Single sites such as C3 and F1 also number channels, so only these prove that a file has EEG.
   */
  private static final Pattern SURE =
      Pattern.compile(
          "(?i)(fp[12z]|[cpo]z)([-:]"
              + SITE
              + ")?|(?=.*(z|[-:]([am][12]|ref)$))"
              + SITE
              + "[-:]"
              + SITE);

  private static final Pattern LIKELY = Pattern.compile("(?i)" + SITE + "([-:]" + SITE + ")?");

  private ChannelKinds() {}

  /** The same, but that those which are named for the EEG's sites are no longer unknown. */
  public static List<Channel> withoutEeg(List<Channel> channels) {
    boolean eeg =
        channels.stream()
            .map(Channel::name)
            .anyMatch(
                name ->
                    SURE.matcher(name).matches() || name.toLowerCase(Locale.ROOT).contains("eeg"));
    return channels.stream()
        .map(
            channel ->
                eeg && channel.modality() == null && LIKELY.matcher(channel.name()).matches()
                    ? channel.measuring(Modality.OTHER)
                    : channel)
        .toList();
  }

  /** One text for all spellings of a unit of voltage. */
  public static String unit(String spelling) {
    String volts =
        spelling
            .replaceFirst("(?i)^micro", "u")
            .replaceFirst("(?i)^milli", "m")
            .replaceFirst("^[µμ]", "u")
            .replaceFirst("(?i)v(olts?)?$", "V");
    return volts.matches("[mun]?V") ? volts : spelling;
  }

  /** Names those that are taken for EMG although only others say so. */
  public static void warnOfUnclear(List<Channel> all, List<Channel> emg, Opening file) {
    List<String> unclear =
        emg.stream()
            .filter(
                channel ->
                    channel.modality() == null
                        && !channel.name().matches("(?i)(ch(an(nel)?)?)?[ _]?\\d*"))
            .map(Channel::name)
            .limit(20)
            .toList();
    if (!unclear.isEmpty()
        && all.stream().anyMatch(channel -> channel.modality() == Modality.EMG)) {
      file.warn(
          "took "
              + String.join(", ", unclear)
              + " for EMG too. If that is wrong, name the EMG with --signal-columns");
    }
  }
}
