package io.myolake.runtime;

import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.Subject;
import io.myolake.training.Registry;
import io.myolake.training.Version;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Picks the models of one name.
 *
 * @param study null for any
 * @param subject whose own; null for all of that name
 * @param pooled whether only the pooled one is meant
 */
public record ModelSelector(
    String name, @Nullable String study, @Nullable String subject, boolean pooled) {
  /** All versions of the lines that are picked; never none. */
  List<Version> versions(Registry registry) throws IOException {
    List<Version> inStudy =
        registry.versions().stream()
            .filter(version -> study == null || version.line().study().equals(study))
            .toList();
    Found.require(
        "model",
        List.of(name),
        inStudy.stream().map(version -> version.line().name()).distinct().toList(),
        study == null ? "the home" : "the study");
    List<Version> named =
        inStudy.stream().filter(version -> version.line().name().equals(name)).toList();
    List<Version> picked =
        named.stream()
            .filter(
                version ->
                    pooled
                        ? version.line().subject() == null
                        : subject == null || subject.equals(version.line().subject()))
            .toList();
    if (picked.isEmpty()) {
      throw new IOException(
          Found.unknown(
              "subject",
              pooled ? "(pooled)" : String.valueOf(subject),
              named.stream()
                  .map(version -> Objects.toString(version.line().subject(), "(pooled)"))
                  .distinct()
                  .toList(),
              "the model"));
    }
    return picked;
  }

  /** Of each line that has it, the version with a number, or for null the latest; never none. */
  List<Version> numbered(Registry registry, @Nullable Integer number) throws IOException {
    List<Version> versions = versions(registry);
    if (number != null) {
      Found.require(
          "version",
          List.of(number.toString()),
          versions.stream().map(Version::number).distinct().sorted().map(String::valueOf).toList(),
          "the model");
    }
    return versions.stream()
        .filter(
            version ->
                version.number()
                    == (number != null
                        ? number
                        : registry.latest(version.line()).orElseThrow().number()))
        .toList();
  }

  /** Those of NAME:NUMBER, or the latest of NAME. They are of one study. */
  static List<Version> versionsOf(String text, @Nullable String study, Registry registry)
      throws IOException {
    int colon = text.lastIndexOf(':');
    boolean numbered =
        text.matches("(?s).+:\\d{1,9}")
            && registry.versions().stream()
                .noneMatch(version -> version.line().name().equals(text));
    List<Version> versions =
        new ModelSelector(numbered ? text.substring(0, colon) : text, study, null, false)
            .numbered(registry, numbered ? Integer.valueOf(text.substring(colon + 1)) : null);
    if (versions.stream().map(version -> version.line().study()).distinct().count() > 1) {
      throw new IOException("Missing --study: several have a model \"" + text + "\"");
    }
    return versions;
  }

  /** A subject's own among some versions, or else the pooled one. */
  static Optional<Version> serving(List<Version> versions, Subject subject) {
    return versions.stream()
        .filter(version -> version.line().serves(subject))
        .min(Comparator.comparing(version -> version.line().subject() == null));
  }
}
