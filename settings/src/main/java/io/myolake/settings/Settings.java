package io.myolake.settings;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a home or an agent: those of a file, under those of the environment. Some are
 * secrets, so it has no text form.
 */
public final class Settings {
  /** The defaults, with which everything is embedded. */
  public static final Settings NONE = new Settings(Map.of(), Map.of());

  private static final int VERSION = 1;

  private final Map<Property, String> values;
  private final Map<Property, Map<String, String>> options;

  private Settings(Map<Property, String> values, Map<Property, Map<String, String>> options) {
    this.values = Map.copyOf(values);
    this.options = Map.copyOf(options);
  }

  /**
   * Reads the file that a flag names, or else MYOLAKE_SETTINGS, or else settings.yaml in the home
   * if it is there.
   *
   * @throws IOException naming the file, the setting and what is wrong with it
   */
  public static Settings load(@Nullable Path flag, Path home, Map<String, String> environment)
      throws IOException {
    String named = environment.getOrDefault("MYOLAKE_SETTINGS", "");
    Path file =
        flag != null ? flag : named.isEmpty() ? home.resolve("settings.yaml") : Path.of(named);
    // A link to a file that has gone must not pass for a home without settings.
    boolean read =
        flag != null || !named.isEmpty() || Files.exists(file, LinkOption.NOFOLLOW_LINKS);
    Map<Property, String> values = new EnumMap<>(Property.class);
    Map<Property, Map<String, String>> options = new EnumMap<>(Property.class);
    PropertyReader inFile =
        new PropertyReader(file.toAbsolutePath().resolveSibling(""), environment);
    String place = file + ": ";
    try {
      for (Map.Entry<Property, Object> entry :
          (read ? entries(file) : Map.<Property, Object>of()).entrySet()) {
        Property property = entry.getKey();
        if (property.kind == Property.Kind.OPTIONS) {
          options.put(property, inFile.options(property, entry.getValue()));
        } else if (override(property, environment) == null) {
          values.put(property, inFile.read(property, entry.getValue()));
        }
      }
      PropertyReader here = new PropertyReader(Path.of("").toAbsolutePath(), environment);
      for (Property property : Property.values()) {
        Object value = override(property, environment);
        if (value != null) {
          place = property.variable() + ": ";
          values.put(property, here.read(property, value));
        }
      }
      place = "";
      refuseSlips(environment.keySet());
      if (!values.getOrDefault(Property.CATALOG_URI, "").startsWith("http")) {
        values.computeIfPresent(
            Property.CATALOG_WAREHOUSE,
            (property, text) ->
                (override(property, environment) == null ? inFile : here).place(property, text));
      }
      return new Settings(values, options).checked();
    } catch (IllegalArgumentException e) {
      throw new IOException(place + e.getMessage(), e);
    }
  }

  private static @Nullable Object override(Property property, Map<String, String> environment) {
    String value = environment.getOrDefault(property.variable(), "");
    String file = environment.getOrDefault(property.variable() + "_FILE", "");
    if (property.kind == Property.Kind.OPTIONS) {
      return null;
    }
    return !value.isEmpty() ? value : file.isEmpty() ? null : Map.of("file", file);
  }

  /** Kubernetes sets variables with such beginnings too, so only near misses are refused. */
  private static void refuseSlips(Set<String> variables) {
    List<String> known = Arrays.stream(Property.values()).map(Property::variable).toList();
    for (String variable : variables) {
      if (variable.startsWith("MYOLAKE_")) {
        Suggestion.refuseNear("environment variable", variable.replaceFirst("_FILE$", ""), known);
      }
    }
  }

  private static Map<Property, Object> entries(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IllegalArgumentException("Invalid settings: it is a folder");
    }
    Object tree;
    try {
      tree = Yaml.read(file);
    } catch (IllegalArgumentException e) {
      // The parser's words may quote a secret.
      throw new IllegalArgumentException(
          String.valueOf(e.getMessage())
              .replaceFirst(
                  "(?s)^(Invalid YAML in line \\d+):.*",
                  "$1: check its indent, its quotes, and that no key stands twice")
              .replaceFirst(
                  "(?s)^Invalid YAML: (?!larger|more than|nested).*",
                  "Invalid YAML: it has a character or a tag that cannot be read"));
    }
    Map<String, List<Property>> sections =
        Arrays.stream(Property.values())
            .collect(
                Collectors.groupingBy(Property::section, LinkedHashMap::new, Collectors.toList()));
    Setting.of(tree).get("version").checkVersion("settings", VERSION);
    Map<?, ?> top =
        map(
            "settings",
            tree,
            Stream.concat(Stream.of("version"), sections.keySet().stream()).toList());
    Map<Property, Object> entries = new EnumMap<>(Property.class);
    sections.forEach(
        (name, known) -> {
          Map<?, ?> section = map(name, top.get(name), known.stream().map(Property::key).toList());
          for (Property property : known) {
            Object value = section.get(property.key());
            if (value != null) {
              entries.put(property, value);
            } else if (section.containsKey(property.key())
                && property.kind != Property.Kind.OPTIONS) {
              throw new IllegalArgumentException(
                  "Missing " + property + ": give it a value, or remove its line");
            }
          }
        });
    return entries;
  }

  private static Map<?, ?> map(String name, @Nullable Object tree, List<String> known) {
    if (tree == null) {
      return Map.of();
    }
    if (!(tree instanceof Map<?, ?> map)) {
      throw new IllegalArgumentException(
          "Invalid " + name + ": must be a map with the keys " + String.join(", ", known));
    }
    for (Object key : map.keySet()) {
      if (!known.contains(String.valueOf(key))) {
        // Without a space after its colon, a key has its value in it.
        throw Suggestion.unknown(
            "setting",
            String.valueOf(key).replaceFirst("(?s)[:=\\s].*", "..."),
            " in " + name,
            known);
      }
    }
    return map;
  }

  private Settings checked() {
    needs(Property.KAFKA_USER, Property.KAFKA_PASSWORD, Property.KAFKA_SERVERS);
    needs(Property.KAFKA_PASSWORD, Property.KAFKA_USER);
    needs(Property.CATALOG_PASSWORD, Property.CATALOG_USER, Property.CATALOG_URI);
    needs(Property.CATALOG_TOKEN, Property.CATALOG_URI);
    needs(Property.S3_ACCESS_KEY, Property.S3_SECRET_KEY);
    needs(Property.S3_SECRET_KEY, Property.S3_ACCESS_KEY);
    String login = text(Property.BROKER_LOGIN);
    if (!address(Property.BROKER_LISTEN).isLoopback() && login.equals("none")) {
      throw new IllegalArgumentException(
          "Invalid broker.listen "
              + text(Property.BROKER_LISTEN)
              + ": anybody on the network could read and write frames. Set broker.login to password or certificate");
    }
    if (address(Property.BROKER_LISTEN).isEverywhere()) {
      needs(Property.BROKER_LISTEN, Property.BROKER_ADVERTISE);
    }
    if (login.equals("certificate")) {
      needs(Property.BROKER_LOGIN, Property.BROKER_CLIENT_CA);
    }
    if (!address(Property.HTTP_LISTEN).isLoopback() && !has(Property.HTTP_TOKEN)) {
      throw new IllegalArgumentException(
          "Invalid http.listen "
              + text(Property.HTTP_LISTEN)
              + ": anybody on the network could read about the study. Set http.token");
    }
    if (!text(Property.HTTP_TOKEN).matches("|[!-~]{16,}")) {
      throw new IllegalArgumentException(
          "Invalid http.token: use 16 or more characters of ASCII, without spaces");
    }
    checkStudyTokens();
    options(Property.FLINK_OPTIONS)
        .forEach(
            (name, value) -> {
              if (name.matches(".*bind-(address|host)") && !new Address(value, 0).isLoopback()) {
                throw new IllegalArgumentException(
                    "Invalid flink.options."
                        + name
                        + " "
                        + value
                        + ": Flink asks for no login, so the one that Myolake starts listens on loopback alone");
              }
            });
    if (has(Property.FLINK_URL)
        && !new Address(URI.create(text(Property.FLINK_URL)).getHost(), 0).isLoopback()) {
      // Other computers reach neither the home's catalog nor the port of its broker that the job
      // uses.
      needs(Property.FLINK_URL, Property.KAFKA_SERVERS, Property.CATALOG_URI);
      if (is(Property.FLINK_SUBMIT)) {
        needs(Property.FLINK_URL, Property.FLINK_STATE);
      }
    }
    if (!is(Property.FLINK_SUBMIT)) {
      needs(Property.FLINK_SUBMIT, Property.FLINK_URL, Property.KAFKA_SERVERS);
    }
    return this;
  }

  private void checkStudyTokens() {
    Set<String> seen = new HashSet<>(Set.of(text(Property.HTTP_TOKEN)));
    studyTokens()
        .forEach(
            (study, token) -> {
              if (!has(Property.HTTP_TOKEN)) {
                throw new IllegalArgumentException(
                    "Missing http.token: without it, http.study-tokens would keep nobody out");
              }
              if (!token.matches("[!-~]{16,}") || !seen.add(token)) {
                throw new IllegalArgumentException(
                    "Invalid http.study-tokens."
                        + study
                        + ": use 16 or more characters of ASCII, without spaces, and no token twice");
              }
            });
  }

  /** From a study to the token that opens the dashboard for it alone. */
  public Map<String, String> studyTokens() {
    return Map.copyOf(options(Property.HTTP_STUDY_TOKENS));
  }

  private void needs(Property given, Property... others) {
    for (Property other : others) {
      if (has(given) && !has(other)) {
        throw new IllegalArgumentException("Missing " + other + ": " + given + " needs it");
      }
    }
  }

  /**
   * These settings with one that a flag gives.
   *
   * @throws IllegalArgumentException if the value is wrong
   */
  public Settings with(Property property, String value) {
    Map<Property, String> more = new HashMap<>(values);
    more.put(
        property, new PropertyReader(Path.of("").toAbsolutePath(), Map.of()).read(property, value));
    return new Settings(more, options).checked();
  }

  /** Whether it has been given. */
  public boolean has(Property property) {
    return values.containsKey(property);
  }

  /** The value or the default; empty if there is neither. */
  public String text(Property property) {
    return values.getOrDefault(property, property.fallback());
  }

  /** The value of one that is true or false. */
  public boolean is(Property property) {
    return Boolean.parseBoolean(text(property));
  }

  /** The value of a number. */
  public double number(Property property) {
    return Double.parseDouble(text(property));
  }

  /** The value of a whole number. */
  public int whole(Property property) {
    return Integer.parseInt(text(property));
  }

  /** The value of a length of time. */
  public Duration length(Property property) {
    return Setting.of(text(property)).length();
  }

  /** The value of an address. */
  public Address address(Property property) {
    return Address.parse(text(property)).orElseThrow();
  }

  long bytes(Property property) {
    return Sizes.bytes(Setting.of(text(property)));
  }

  Map<String, String> options(Property property) {
    return options.getOrDefault(property, Map.of());
  }
}
