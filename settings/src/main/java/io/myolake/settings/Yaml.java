package io.myolake.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.ConstructNode;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.constructor.ConstructYamlNull;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.nodes.Tag;
import org.snakeyaml.engine.v2.schema.CoreSchema;
import org.snakeyaml.engine.v2.schema.FailsafeSchema;
import org.snakeyaml.engine.v2.schema.Schema;

/** Reads YAML as a tree of maps, lists and scalars, and writes such a tree on one line. */
public final class Yaml {
  private static final int MOST_BYTES = 1 << 16;

  /** Each of these can open a level, and the parser goes down by recursion. */
  private static final String OPENERS = "[{:-?";

  private static final int MOST_OPENERS = 2000;

  private static final Pattern ESCAPED = Pattern.compile("[\"\\\\\\p{Cc}]");

  private Yaml() {}

  /**
   * Reads a user's file in UTF-8 or UTF-16. Bytes of another code page do no harm in a comment, and
   * {@link Setting#text} refuses them.
   *
   * @throws IllegalArgumentException naming the line that is wrong, or the limit
   */
  public static @Nullable Object read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return read(in.readNBytes(MOST_BYTES + 1));
    }
  }

  /** The same for the bytes of such a file. */
  public static @Nullable Object read(byte[] bytes) {
    if (bytes.length > MOST_BYTES) {
      throw new IllegalArgumentException(
          "Invalid YAML: larger than the limit of " + MOST_BYTES + " bytes");
    }
    String text = decode(bytes).replaceAll("\r\n?", "\n");
    long openers =
        text.replaceAll("(?m)(^|\\s)#.*$", "").chars().filter(c -> OPENERS.indexOf(c) >= 0).count();
    if (openers > MOST_OPENERS) {
      throw new IllegalArgumentException(
          "Invalid YAML: more than the limit of " + MOST_OPENERS + " keys, items and brackets");
    }
    return parse(text);
  }

  /** The text of a file in UTF-8 or UTF-16. */
  public static String decode(byte[] bytes) {
    boolean wide = bytes.length > 1 && (bytes[0] == (byte) 0xff || bytes[0] == (byte) 0xfe);
    // macOS splits accents from their letters.
    return Normalizer.normalize(
        new String(bytes, wide ? StandardCharsets.UTF_16 : UTF_8), Normalizer.Form.NFC);
  }

  /** The text of a file that is packaged beside a class. */
  public static String packaged(Class<?> owner, String name) {
    try (InputStream in = requireNonNull(owner.getResourceAsStream(name + ".yaml"))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads a text, with no limit on its size. */
  public static @Nullable Object parse(String text) {
    return parse(text, new CoreSchema());
  }

  /**
   * Reads a user's file of up to so many bytes with each scalar as a text, so that a name such as
   * 007 keeps its zeros.
   */
  public static @Nullable Object readTexts(Path file, int mostBytes) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(mostBytes + 1);
      if (bytes.length > mostBytes) {
        throw new IllegalArgumentException(
            "Invalid YAML: larger than the limit of " + mostBytes + " bytes");
      }
      return parse(
          decode(bytes).replaceAll("\r\n?", "\n"),
          new FailsafeSchema() {
            @Override
            public Map<Tag, ConstructNode> getSchemaTagConstructors() {
              return Map.of(Tag.NULL, new ConstructYamlNull());
            }
          });
    }
  }

  private static @Nullable Object parse(String text, Schema schema) {
    try {
      return new Load(
              LoadSettings.builder()
                  .setSchema(schema)
                  .setMaxAliasesForCollections(20)
                  // The parser fails on a pair of surrogates that spans two of its buffers.
                  .setBufferSize(text.length() + 1)
                  .build())
          .loadFromString(text);
    } catch (MarkedYamlEngineException e) {
      int line = e.getProblemMark().map(Mark::getLine).orElse(0) + 1;
      throw new IllegalArgumentException("Invalid YAML in line " + line + ": " + e.getProblem(), e);
    } catch (RuntimeException e) {
      throw new IllegalArgumentException("Invalid YAML: " + e.getMessage(), e);
    } catch (StackOverflowError e) {
      throw new IllegalArgumentException("Invalid YAML: nested too deeply", e);
    }
  }

  /** A tree whose texts are plain words, in YAML's flow style. */
  public static String flow(Object tree) {
    return line(tree, "");
  }

  /** A tree whose texts are plain words, as JSON. That is YAML too. */
  public static String json(Object tree) {
    return line(tree, "\"");
  }

  private static String line(Object tree, String quote) {
    if (tree instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> line(entry.getKey(), quote) + ": " + line(entry.getValue(), quote))
          .collect(Collectors.joining(", ", "{", "}"));
    }
    if (tree instanceof List<?> list) {
      return list.stream().map(item -> line(item, quote)).toList().toString();
    }
    if (tree instanceof Number number) {
      return Numbers.plain(number.doubleValue());
    }
    String text = tree instanceof Duration length ? Numbers.plain(length) : tree.toString();
    return tree instanceof Boolean || quote.isEmpty()
        ? text
        : quote
            + ESCAPED
                .matcher(text)
                .replaceAll(found -> "\\\\u%04x".formatted((int) found.group().charAt(0)))
            + quote;
  }
}
