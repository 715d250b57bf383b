package io.myolake.jobs;

import static java.util.Objects.requireNonNull;

import io.myolake.engine.internal.StateMap;
import io.myolake.jobs.internal.LentValue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.streaming.api.operators.KeyContext;
import org.jspecify.annotations.Nullable;

/**
 * Keyed state whose values stay objects for as long as they are in use. RocksDB would otherwise
 * write and read a recording's filters and a subject's correction for every frame, and the heap
 * would copy them at every checkpoint.
 */
final class CachedStateMap<T> implements StateMap<T> {
  /** It has values, and {@link LentValue}s. */
  private final StateMap<Object> state;

  private final TypeSerializer<T> serializer;
  private final KeyContext keys;
  private final int most;

  /** Those that have been used since the last snapshot. */
  private final Map<Place, T> used = new HashMap<>();

  /** Those that were used before that one, and not since. */
  private final Map<Place, LentValue<T>> lent = new HashMap<>();

  private record Place(Object key, String name) {}

  /** Values beyond the most that it may hold go straight to the state. */
  CachedStateMap(StateMap<Object> state, TypeSerializer<T> serializer, KeyContext keys, int most) {
    this.state = state;
    this.serializer = serializer;
    this.keys = keys;
    this.most = most;
  }

  @Override
  @SuppressWarnings("unchecked") // Only this class writes to the state.
  public @Nullable T get(String name) {
    Place place = new Place(keys.getCurrentKey(), name);
    T value = used.get(place);
    if (value != null) {
      return value;
    }
    try {
      LentValue<T> recent = lent.remove(place);
      if (recent != null) {
        value = recent.takeBackFromOne();
        used.put(place, value);
        return value;
      }
      Object stored = state.get(name);
      if (stored instanceof LentValue<?> earlier) {
        value = (T) earlier.takeBack();
        put(name, value);
        return value;
      }
      return (T) stored;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void put(String name, T value) {
    Place place = new Place(keys.getCurrentKey(), name);
    lent.remove(place);
    if (used.size() + lent.size() < most || used.containsKey(place)) {
      used.put(place, value);
    } else {
      state.put(name, value);
    }
  }

  @Override
  public void remove(String name) {
    Place place = new Place(keys.getCurrentKey(), name);
    used.remove(place);
    lent.remove(place);
    state.remove(name);
  }

  @Override
  public Iterable<Map.Entry<String, T>> entries() {
    Set<String> names = new HashSet<>();
    state.entries().forEach(entry -> names.add(entry.getKey()));
    used.keySet().stream().filter(this::isCurrent).forEach(place -> names.add(place.name));
    return names.stream().map(name -> Map.entry(name, requireNonNull(get(name)))).toList();
  }

  private boolean isCurrent(Place place) {
    return place.key.equals(keys.getCurrentKey());
  }

  /** Drops what it holds of the current key. */
  void forget() {
    used.keySet().removeIf(this::isCurrent);
    lent.keySet().removeIf(this::isCurrent);
  }

  /** Comes before each snapshot, and changes the current key. */
  void flush() {
    lent.clear();
    used.forEach(
        (place, value) -> {
          LentValue<T> loan = new LentValue<>(value, serializer);
          lent.put(place, loan);
          keys.setCurrentKey(place.key);
          state.put(place.name, loan);
        });
    used.clear();
  }
}
