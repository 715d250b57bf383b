package io.myolake.training;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.dataset.Example;
import io.myolake.lakehouse.dataset.Inputs;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What an evaluation varies between training and testing. All but channels use both sides of the
 * dataset.
 */
public enum Across {
  /** Each repetition is left out in turn; past ten, every tenth. */
  REPETITIONS,
  /** Each subject's first session is trained on, and each later one tested. */
  SESSIONS,
  /** The same by the subject's own days, counted from each subject's first. */
  DAYS,
  /** Each position is trained on in turn, and the others tested. */
  POSITIONS,
  /** Each subject is left out in turn. */
  SUBJECTS,
  /** The best one, two and more channels, chosen on the training side. */
  CHANNELS;

  private static final int MOST_FOLDS = 10;

  /**
   * One result.
   *
   * @param number its place, from 1; for channels, how many
   * @param corrected without any label of a tested session but the reference
   */
  public record Fold(
      Across across,
      String name,
      int number,
      int windows,
      @Nullable Double plain,
      @Nullable Double corrected) {}

  @SuppressWarnings("ArrayRecordComponent") // Cuts are never compared.
  record Cut(
      String name, int number, Predicate<Example> trains, Predicate<Example> tests, int[] used) {}

  /** Whether all its folds train on the same windows. */
  boolean sharesTraining() {
    return this == SESSIONS || this == DAYS || this == CHANNELS;
  }

  List<Cut> cuts(LearningTask task, List<Example> examples, Function<Example, LocalDate> days) {
    List<Inputs.Column> columns = task.inputs().columns();
    int[] all = IntStream.range(0, columns.size()).toArray();
    List<Cut> cuts = new ArrayList<>();
    switch (this) {
      case REPETITIONS -> {
        Function<Example, Integer> fold = example -> (example.repetition() - 1) % MOST_FOLDS + 1;
        distinct(examples, fold)
            .forEach(
                k ->
                    cuts.add(
                        new Cut(
                            "repetition " + k,
                            k,
                            example -> !fold.apply(example).equals(k),
                            example -> fold.apply(example).equals(k),
                            all)));
      }
      case SESSIONS, DAYS -> {
        Function<Example, Integer> place =
            this == DAYS
                ? example -> (int) days.apply(example).toEpochDay()
                : Example::sessionNumber;
        Map<String, Integer> first =
            examples.stream().collect(Collectors.toMap(Example::subject, place, Math::min));
        Function<Example, Integer> since =
            example -> place.apply(example) - requireNonNull(first.get(example.subject())) + 1;
        distinct(examples, since).stream()
            .skip(1)
            .forEach(
                k ->
                    cuts.add(
                        new Cut(
                            (this == DAYS ? "day " : "session ") + k,
                            k,
                            example -> since.apply(example) == 1,
                            example -> since.apply(example).equals(k),
                            all)));
      }
      case POSITIONS ->
          distinct(examples, Example::position)
              .forEach(
                  position ->
                      cuts.add(
                          new Cut(
                              position,
                              cuts.size() + 1,
                              example -> position.equals(example.position()),
                              example ->
                                  example.position() != null
                                      && !position.equals(example.position()),
                              all)));
      case SUBJECTS ->
          distinct(examples, Example::subject)
              .forEach(
                  subject ->
                      cuts.add(
                          new Cut(
                              subject,
                              cuts.size() + 1,
                              example -> !subject.equals(example.subject()),
                              example -> subject.equals(example.subject()),
                              all)));
      case CHANNELS -> {
        List<Integer> ranked =
            ChannelRanking.rank(
                task, examples.stream().filter(example -> !example.test()).toList());
        for (int count : ChannelRanking.counts(ranked.size())) {
          List<Integer> best = ranked.subList(0, count);
          cuts.add(
              new Cut(
                  best.stream().sorted().map(String::valueOf).collect(Collectors.joining(" ")),
                  count,
                  example -> !example.test(),
                  Example::test,
                  Arrays.stream(all)
                      .filter(i -> best.contains(columns.get(i).channel()))
                      .toArray()));
        }
      }
    }
    return cuts;
  }

  private static <T extends Comparable<T>> List<T> distinct(
      List<Example> examples, Function<Example, @Nullable T> key) {
    Set<T> values = new TreeSet<>();
    examples.forEach(example -> Optional.ofNullable(key.apply(example)).ifPresent(values::add));
    return List.copyOf(values);
  }

  /** The training windows that share no sample with a test window. */
  static List<Example> apart(List<Example> train, List<Example> test) {
    Function<Example, List<String>> recording =
        example -> List.of(example.subject(), example.session(), example.recording());
    Map<List<String>, NavigableMap<Long, Long>> ends = new HashMap<>();
    test.forEach(
        example ->
            ends.computeIfAbsent(recording.apply(example), key -> new TreeMap<>())
                .put(example.firstSample(), example.firstSample() + example.samples()));
    return train.stream()
        .filter(
            example -> {
              Map.Entry<Long, Long> before =
                  ends.getOrDefault(recording.apply(example), Collections.emptyNavigableMap())
                      .lowerEntry(example.firstSample() + example.samples());
              return before == null || before.getValue() <= example.firstSample();
            })
        .toList();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
