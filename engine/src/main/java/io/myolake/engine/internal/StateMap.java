package io.myolake.engine.internal;

import java.util.HashMap;
import java.util.Map;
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
