package io.myolake.jobs.recording;

import io.myolake.signal.recipe.Recipe;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Each recording's state holds its recipe as text, and few recipes are ever in use. */
public final class KnownRecipes {
  private static final Map<String, Recipe> PARSED = new ConcurrentHashMap<>();

  private KnownRecipes() {}

  /** The recipe that {@link Recipe#toString} gave this text for. */
  public static Recipe of(String text) {
    return PARSED.computeIfAbsent(text, Recipe::parse);
  }
}
