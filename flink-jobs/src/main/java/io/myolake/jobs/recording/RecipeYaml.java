package io.myolake.jobs.recording;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** Reads recipes from YAML. */
public final class RecipeYaml {
  private static final int MOST_BYTES = 1 << 16;

  /** Each of these can open a level, and the parser goes down by recursion. */
  private static final String OPENERS = "[{:-?";

  private static final int MOST_OPENERS = 2000;

  /** Each recording's state names its recipe, and few recipes are ever in use. */
  private static final Map<String, Recipe> STORED = new ConcurrentHashMap<>();

  private RecipeYaml() {}

  /**
   * Reads a recipe file in UTF-8 or UTF-16.
   *
   * @throws IllegalArgumentException naming the line or the setting that is wrong
   */
  public static Recipe read(Path file, Map<String, String> overrides) throws IOException {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(MOST_BYTES + 1);
    }
    if (bytes.length > MOST_BYTES) {
      throw new IllegalArgumentException(
          "Invalid recipe: larger than the limit of " + MOST_BYTES + " bytes");
    }
    boolean wide = bytes.length > 1 && (bytes[0] == (byte) 0xff || bytes[0] == (byte) 0xfe);
    // Every setting is ASCII, so bytes of another code page can only be in comments, or wrong
    // anyway.
    return Recipe.of(parse(new String(bytes, wide ? StandardCharsets.UTF_16 : UTF_8)), overrides);
  }

  /** The recipe that {@link Recipe#toString} gave this text for. */
  public static Recipe stored(String text) {
    return STORED.computeIfAbsent(text, key -> Recipe.of(parse(key)));
  }

  private static @Nullable Object parse(String text) {
    long openers =
        text.replaceAll("(?m)^\\s*#.*$", "").chars().filter(c -> OPENERS.indexOf(c) >= 0).count();
    if (openers > MOST_OPENERS) {
      throw new IllegalArgumentException(
          "Invalid recipe: more than the limit of " + MOST_OPENERS + " keys, items and brackets");
    }
    try {
      return new Load(
              LoadSettings.builder()
                  .setSchema(new CoreSchema())
                  .setMaxAliasesForCollections(20)
                  .build())
          .loadFromString(text);
    } catch (MarkedYamlEngineException e) {
      int line = e.getProblemMark().map(Mark::getLine).orElse(0) + 1;
      throw new IllegalArgumentException("Invalid YAML in line " + line + ": " + e.getProblem(), e);
    } catch (YamlEngineException e) {
      throw new IllegalArgumentException("Invalid YAML: " + e.getMessage(), e);
    } catch (StackOverflowError e) {
      throw new IllegalArgumentException("Invalid YAML: nested too deeply", e);
    }
  }
}
