package io.myolake.engine.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A part of a subject's state, kept wherever the engine's caller keeps it. A value that is changed
 * must be put again.
 */
public interface StateMap<T> {
  @Nullable T get(String key);

  void put(String key, T value);

  void remove(String key);

  /** Its entries, which must be few. They may not be used after a change. */
  Iterable<Map.Entry<String, T>> entries();

  /** Gives it the entries of another, and no more. */
  default void replaceWith(StateMap<T> other) {
    removeIf(key -> other.get(key) == null);
    other.entries().forEach(entry -> put(entry.getKey(), entry.getValue()));
  }

  default void removeIf(Predicate<String> unwanted) {
    List<String> keys = new ArrayList<>();
    entries().forEach(entry -> keys.add(entry.getKey()));
    keys.stream().filter(unwanted).forEach(this::remove);
  }

  /** One on the heap. */
  static <T> StateMap<T> inMemory() {
    Map<String, T> values = new HashMap<>();
    return new StateMap<>() {
      @Override
      public @Nullable T get(String key) {
        return values.get(key);
      }

      @Override
      public void put(String key, T value) {
        values.put(key, value);
      }

      @Override
      public void remove(String key) {
        values.remove(key);
      }

      @Override
      public Iterable<Map.Entry<String, T>> entries() {
        return values.entrySet();
      }
    };
  }
}
