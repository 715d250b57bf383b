package io.myolake.schemas.internal;

import io.myolake.schemas.Modality;
import io.myolake.schemas.Recording;
import io.myolake.schemas.StreamInfo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What a channel lies over. A part that is not known is empty.
 *
 * @param side left or right
 */
public record Muscle(String name, String side) {
  public static final Muscle NONE = new Muscle("", "");

  /** The attribute of a stream that has a muscle for each channel, or one for all. */
  public static final String ATTRIBUTE = "muscle";

  /**
   * Each muscle, and the short forms that mean no other. GM and ECR, for example, stand for two.
   */
  private static final Map<String, String> SPELLINGS =
      spellings(
          "abductor digiti minimi:adm",
          "abductor pollicis brevis:apb",
          "adductor longus",
          "adductor magnus",
          "anterior deltoid:deltoid anterior:ant deltoid",
          "biceps brachii:bb",
          "biceps femoris:bf",
          "brachialis",
          "brachioradialis:brd",
          "deltoid",
          "erector spinae",
          "extensor carpi radialis",
          "extensor carpi radialis brevis:ecrb",
          "extensor carpi radialis longus:ecrl",
          "extensor carpi ulnaris:ecu",
          "extensor digitorum:edc",
          "extensor digitorum longus:edl",
          "external oblique",
          "first dorsal interosseous:fdi",
          "flexor carpi radialis:fcr",
          "flexor carpi ulnaris:fcu",
          "flexor digitorum profundus:fdp",
          "flexor digitorum superficialis:fds",
          "flexor pollicis longus:fpl",
          "gastrocnemius:gastroc",
          "gastrocnemius lateralis:lateral gastrocnemius:gastrocnemius lateral:lat gastro",
          "gastrocnemius medialis:medial gastrocnemius:gastrocnemius medial:med gastro",
          "gluteus maximus:gmax",
          "gluteus medius:gmed",
          "infraspinatus",
          "latissimus dorsi",
          "lower trapezius",
          "masseter",
          "middle deltoid:deltoid medius",
          "multifidus",
          "palmaris longus",
          "pectoralis major",
          "peroneus brevis",
          "peroneus longus:fibularis longus",
          "posterior deltoid:deltoid posterior",
          "pronator teres",
          "rectus abdominis",
          "rectus femoris:rf",
          "semimembranosus",
          "semitendinosus",
          "serratus anterior",
          "soleus:sol",
          "sternocleidomastoid:scm",
          "supinator",
          "temporalis",
          "tensor fasciae latae:tfl",
          "tibialis anterior:ta:tib ant",
          "trapezius",
          "triceps brachii",
          "upper trapezius",
          "vastus lateralis:vl",
          "vastus medialis:vm:vmo");

  private static final Map<String, String> SIDES =
      Map.of(
          "l", "left", "lt", "left", "left", "left", "r", "right", "rt", "right", "right", "right");

  private static final Set<Modality> MUSCULAR =
      Set.of(Modality.EMG, Modality.EMG_ENVELOPE, Modality.FMG, Modality.MMG, Modality.EIM);

  private static Map<String, String> spellings(String... muscles) {
    Map<String, String> spellings = new HashMap<>();
    for (String muscle : muscles) {
      List<String> names = List.of(muscle.split(":", -1));
      names.forEach(name -> spellings.put(name, names.get(0)));
    }
    return Map.copyOf(spellings);
  }

  /**
   * Those that a user has written with commas between, such as "left biceps brachii, none, R FCR".
   * Any name will do.
   */
  public static List<Muscle> listed(String text) {
    return Arrays.stream(text.split("[,;]", -1)).map(Muscle::stated).toList();
  }

  private static Muscle stated(String text) {
    Muscle known = inName(text);
    if (!known.name.isEmpty()) {
      return known;
    }
    List<String> words = words(text);
    String name =
        words.stream().filter(word -> !SIDES.containsKey(word)).collect(Collectors.joining(" "));
    return new Muscle(name.equals("none") ? "" : name, side(words));
  }

  /** The one that a channel's name holds, such as "EMG 3: R Tibialis Anterior" or "LVL". */
  public static Muscle inName(String channel) {
    List<String> words = words(channel);
    for (int length = Math.min(4, words.size()); length > 0; length--) {
      for (int first = 0; first + length <= words.size(); first++) {
        String phrase = String.join(" ", words.subList(first, first + length));
        if (SPELLINGS.containsKey(phrase)) {
          return new Muscle(SPELLINGS.get(phrase), side(words));
        }
        String side = SIDES.get(phrase.substring(0, 1));
        String rest = SPELLINGS.get(phrase.substring(1));
        if (side != null && rest != null) {
          return new Muscle(rest, side);
        }
      }
    }
    return new Muscle("", side(words.stream().filter(word -> word.length() > 2).toList()));
  }

  private static List<String> words(String text) {
    return Arrays.stream(text.split("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})", -1))
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }

  private static String side(List<String> words) {
    List<String> sides =
        words.stream().map(SIDES::get).filter(Objects::nonNull).distinct().toList();
    return sides.size() == 1 ? sides.get(0) : "";
  }

  /** Whether a recording's list of muscles is meant for a stream. */
  public static boolean fit(List<Muscle> listed, StreamInfo stream) {
    return (stream.modality() == Modality.EMG || stream.modality() == Modality.EMG_ENVELOPE)
        && listed.size() == stream.channels().size();
  }

  /**
   * Those of a stream's channels: by the recording's list, or else by the profile, or else by their
   * names.
   */
  public static List<Muscle> of(Recording recording, StreamInfo stream) {
    String given = recording.attributes().get(RecordingFacts.MUSCLES);
    if (given != null && fit(listed(given), stream)) {
      return listed(given);
    }
    List<Muscle> profiled = listed(stream.attributes().getOrDefault(ATTRIBUTE, ""));
    List<Muscle> sides = listed(stream.attributes().getOrDefault("side", ""));
    List<Muscle> muscles = new ArrayList<>();
    for (int channel = 0; channel < stream.channels().size(); channel++) {
      Muscle named =
          MUSCULAR.contains(stream.modality()) ? inName(stream.channels().get(channel)) : NONE;
      muscles.add(
          profiled.get(channel % profiled.size()).or(sides.get(channel % sides.size())).or(named));
    }
    return muscles;
  }

  private Muscle or(Muscle other) {
    return new Muscle(name.isEmpty() ? other.name : name, side.isEmpty() ? other.side : side);
  }

  /** As {@link #listed} reads it. */
  @Override
  public String toString() {
    return equals(NONE) ? "none" : (side + " " + name).strip();
  }
}
