package io.myolake.settings;

import io.myolake.settings.Property.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Checks the values of a settings file, and fetches those that stand elsewhere. No error shows a
 * secret.
 */
final class PropertyReader {
  private static final int MOST_BYTES = 1 << 16;
  private static final int MOST = 10_000;

  private final Path folder;
  private final Map<String, String> environment;

  /** Relative paths begin in the folder. */
  PropertyReader(Path folder, Map<String, String> environment) {
    this.folder = folder;
    this.environment = environment;
  }

  /** The value in its one spelling. */
  String read(Property property, Object given) {
    Object value = fetch(property.toString(), given);
    Setting setting =
        Setting.of(Map.of(property.section(), Map.of(property.key(), value)))
            .get(property.section())
            .get(property.key());
    return switch (property.kind) {
      case SECRET -> secret(property.toString(), value);
      case PEM -> pem(property, secret(property.toString(), value));
      case TRUTH -> String.valueOf(setting.truth());
      case WHOLE ->
          String.valueOf(setting.whole(1, property == Property.FLINK_PARALLELISM ? 720 : MOST));
      case PERCENT -> String.valueOf(setting.number(0, 100));
      case LENGTH -> Numbers.plain(setting.length());
      case SIZE -> size(property, setting);
      case CHOICE -> setting.choice(property.toString(), property.range().split(", ", -1));
      case HOST -> matching(setting, Address.HOST, Kind.HOST);
      case ADDRESS -> address(property, setting);
      case SERVERS ->
          setting.items().stream()
              .map(item -> address(property, item))
              .collect(Collectors.joining(","));
      case URL -> url(property, setting, "https?://[^\\s/?#]+(/[^\\s?#]*)?");
      case CATALOG -> url(property, setting, "(jdbc:postgresql:|https?://)\\S+");
      case PLACE -> place(setting);
      case TEXT, OPTIONS -> setting.text();
    };
  }

  /** Any of these may be a secret. */
  Map<String, String> options(Property property, Object given) {
    if (!(given instanceof Map<?, ?> map)) {
      throw new IllegalArgumentException("Invalid " + property + ": must be a map");
    }
    Map<String, String> options = new TreeMap<>();
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      String name = property + "." + entry.getKey();
      if (entry.getValue() == null) {
        throw new IllegalArgumentException("Missing " + name + ": give it a value");
      }
      Object value = fetch(name, entry.getValue());
      if (value instanceof Map || value instanceof Collection) {
        throw new IllegalArgumentException(
            "Invalid " + name + ": write one value under its whole name, with dots");
      }
      options.put(String.valueOf(entry.getKey()), value.toString());
    }
    return options;
  }

  /** Follows {file: PATH} and {env: NAME}. */
  private Object fetch(String name, Object value) {
    if (value instanceof Map<?, ?> map && map.size() == 1) {
      if (map.get("file") instanceof String file) {
        return content(name, file).replaceFirst("[\r\n]+$", "");
      }
      if (map.get("env") instanceof String variable) {
        String found = environment.getOrDefault(variable, "");
        if (found.isEmpty()) {
          throw new IllegalArgumentException(
              "Missing " + name + ": the environment has no " + variable);
        }
        return found;
      }
    }
    return value;
  }

  private String content(String name, String file) {
    try (InputStream in = Files.newInputStream(folder.resolve(file))) {
      byte[] bytes = in.readNBytes(MOST_BYTES + 1);
      if (bytes.length > MOST_BYTES) {
        throw new IllegalArgumentException(
            "Invalid "
                + name
                + ": "
                + file
                + " is larger than the limit of "
                + MOST_BYTES
                + " bytes");
      }
      return Yaml.decode(bytes).replaceFirst("^\uFEFF", "");
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "Cannot read "
              + name
              + " from "
              + folder.resolve(file)
              + ": "
              + (e instanceof NoSuchFileException
                  ? "no such file"
                  : e instanceof AccessDeniedException ? "permission denied" : e.getMessage()),
          e);
    }
  }

  /** YAML would turn 007 into 7. */
  private static String secret(String name, Object value) {
    if (value instanceof String text && !text.isBlank() && text.indexOf('\uFFFD') < 0) {
      return text;
    }
    throw new IllegalArgumentException(
        "Invalid " + name + ": write a text in quotes and UTF-8, or {file: PATH}, or {env: NAME}");
  }

  private String pem(Property property, String value) {
    boolean isPath = !value.contains("-----") && value.strip().lines().count() == 1;
    String text = isPath ? content(property.toString(), value.strip()) : value;
    if (Pem.certificates(text).isEmpty()) {
      throw new IllegalArgumentException(
          "Invalid " + property + ": it has no block BEGIN CERTIFICATE");
    }
    if (property.key().equals("certificate") && Pem.key(text).isEmpty()) {
      throw new IllegalArgumentException(
          "Invalid "
              + property
              + ": it has no block BEGIN PRIVATE KEY. Add the key, as openssl pkcs8 -topk8 -nocrypt writes it");
    }
    return text;
  }

  private static String size(Property property, Setting setting) {
    long bytes = Sizes.bytes(setting);
    if (property == Property.KAFKA_MESSAGE_LIMIT && (bytes < 1_000_000 || bytes > 9 << 20)) {
      throw setting.invalid("must be from 1MB to 9MiB");
    }
    return setting.text();
  }

  private static String address(Property property, Setting setting) {
    refuseLogin(property, setting);
    return Address.parse(setting.text())
        .filter(address -> address.port() > 0 || property == Property.HTTP_LISTEN)
        .orElseThrow(() -> setting.invalid("write HOST:PORT, with a port from 1 to 65535"))
        .toString();
  }

  private static String matching(Setting setting, String pattern, Kind kind) {
    if (!setting.text().matches(pattern)) {
      throw setting.invalid("write " + kind.range);
    }
    return setting.text();
  }

  private static String url(Property property, Setting setting, String pattern) {
    refuseLogin(property, setting);
    String url = matching(setting, pattern, property.kind).replaceFirst("/+$", "");
    try {
      if (url.startsWith("http") && new URI(url).getHost() == null) {
        throw setting.invalid("it names no host");
      }
    } catch (URISyntaxException e) {
      throw setting.invalid(e.getReason());
    }
    return url;
  }

  /** Libraries put addresses into their errors and logs. */
  private static void refuseLogin(Property property, Setting setting) {
    if (setting.text().matches("(?is).*(@|password=).*")) {
      throw new IllegalArgumentException(
          "Invalid "
              + property
              + ": a name or a password has a setting of its own, and may not stand in the address");
    }
  }

  private String place(Setting setting) {
    return setting.text().contains("://")
        ? matching(setting, "s3://[a-z0-9.-]{3,63}(/.*)?", Kind.PLACE).replaceFirst("/+$", "")
        : folder.resolve(setting.text()).normalize().toString();
  }

  /** For a warehouse, which only a REST catalog may know by a name. */
  String place(Property property, String text) {
    return place(Setting.of(Map.of(property.toString(), text)).get(property.toString()));
  }
}
