package io.myolake.training.internal;

import io.myolake.lakehouse.dataset.Dataset;
import io.myolake.lakehouse.dataset.Example;
import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Corrects a dataset's windows again, with labels withheld, so that a score may rest on them. */
public interface Recorrection {
  /** The version of the method that it corrects by. */
  int methodVersion();

  /**
   * The same windows in the same order. Subjects who have no tested window may keep their values.
   */
  List<Example> of(Dataset dataset, List<Example> examples, Withholding withholding)
      throws IOException;

  /** Which of the labels that are not withheld correction uses. */
  enum Labels {
    AS_THE_RECIPE_SAYS,
    /** None in a tested session, unless it is the reference. */
    LABEL_FREE,
    ALL
  }

  /**
   * In a session with a tested window, only the labels of the given windows are left.
   *
   * @param stranger a subject who is left out of the recipe's template too
   */
  record Withholding(
      Predicate<Example> tested,
      Predicate<Example> given,
      Labels labels,
      @Nullable String stranger) {}
}
