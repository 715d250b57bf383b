package io.myolake.settings;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The checked values of some parameters, defaults included. */
public final class Arguments {
  private final Map<String, Object> tree = new LinkedHashMap<>();

  /**
   * Reads a map, which may have no other keys.
   *
   * @throws IllegalArgumentException naming the setting that is unknown or invalid
   */
  public Arguments(List<Parameter<?>> parameters, Setting map) {
    if (parameters.isEmpty() && map.isSet() && !map.isEmptyMap()) {
      throw map.invalid("it takes no settings");
    }
    map.entries("key", parameters.stream().map(Parameter::name).toList());
    for (Parameter<?> parameter : parameters) {
      Optional<?> value = parameter.read(map.get(parameter.name()));
      tree.put(parameter.name(), value.isPresent() ? value.get() : Parameter.AUTO);
    }
  }

  /** The value of a parameter that cannot be auto. */
  public <T> T get(Parameter<T> parameter) {
    return find(parameter).orElseThrow();
  }

  /** The value; empty for auto. */
  @SuppressWarnings("unchecked") // The parameter of this name has read it.
  public <T> Optional<T> find(Parameter<T> parameter) {
    Object value = requireNonNull(tree.get(parameter.name()));
    return Parameter.AUTO.equals(value) ? Optional.empty() : Optional.of((T) value);
  }

  /** The values by name, in the order of the parameters. */
  public Map<String, Object> tree() {
    return Collections.unmodifiableMap(tree);
  }

  /** An item of a list that has these arguments, as {@link Setting#named} reads it. */
  public Object item(String name) {
    return tree.isEmpty() ? name : Map.of(name, tree());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Arguments arguments && arguments.tree.equals(tree);
  }

  @Override
  public int hashCode() {
    return tree.hashCode();
  }

  @Override
  public String toString() {
    return Yaml.flow(tree);
  }
}
