package io.myolake.training;

import io.myolake.lakehouse.dataset.Example;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The windows that stand in for the labelled calibration with which a user would begin a session.
 */
final class FirstRound {
  private FirstRound() {}

  /**
   * The first repetition of each label in each position of a session, or the first third of an only
   * one. A position that has training windows in that session needs none.
   *
   * @param tested in the dataset's order
   */
  static Set<Example> of(List<Example> tested, List<Example> train) {
    Set<List<@Nullable String>> trained = new HashSet<>();
    train.forEach(example -> trained.add(place(example)));
    Set<Example> round = new HashSet<>();
    for (List<Example> own :
        tested.stream()
            .filter(example -> example.label() != null && !trained.contains(place(example)))
            .collect(
                Collectors.groupingBy(example -> Arrays.asList(place(example), example.label())))
            .values()) {
      int least = own.stream().mapToInt(Example::repetition).min().orElseThrow();
      List<Example> first = own.stream().filter(example -> example.repetition() == least).toList();
      round.addAll(first.size() < own.size() ? first : own.subList(0, own.size() / 3));
    }
    return round;
  }

  private static List<@Nullable String> place(Example example) {
    return Arrays.asList(example.subject(), example.session(), example.position());
  }
}
