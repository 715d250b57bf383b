package io.myolake.jobs;

import io.myolake.engine.internal.StateMap;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.streaming.api.operators.KeyContext;
import org.jspecify.annotations.Nullable;

/**
 * Keyed state whose changed values stay objects until the next checkpoint. RocksDB would otherwise
 * serialise a recording's filters and a subject's correction for every frame.
 */
final class CachedStateMap<T> implements StateMap<T> {
  private final StateMap<T> state;
  private final KeyContext keys;
  private final int most;
  private final Map<Place, T> changed = new HashMap<>();

  private record Place(Object key, String name) {}

  /** Values beyond the most that it may hold go straight to the state. */
  CachedStateMap(StateMap<T> state, KeyContext keys, int most) {
    this.state = state;
    this.keys = keys;
    this.most = most;
  }

  @Override
  public @Nullable T get(String name) {
    T value = changed.get(new Place(keys.getCurrentKey(), name));
    return value == null ? state.get(name) : value;
  }

  @Override
  public void put(String name, T value) {
    Place place = new Place(keys.getCurrentKey(), name);
    if (changed.size() < most || changed.containsKey(place)) {
      changed.put(place, value);
    } else {
      state.put(name, value);
    }
  }

  @Override
  public void remove(String name) {
    changed.remove(new Place(keys.getCurrentKey(), name));
    state.remove(name);
  }

  @Override
  public Iterable<Map.Entry<String, T>> entries() {
    Object current = keys.getCurrentKey();
    flush();
    keys.setCurrentKey(current);
    return state.entries();
  }

  /** Drops the changes of the current key. */
  void forget() {
    changed.keySet().removeIf(place -> place.key.equals(keys.getCurrentKey()));
  }

  /**
   * Comes before each snapshot, and changes the current key. The objects are then the snapshot's,
   * so none is kept.
   */
  void flush() {
    changed.forEach(
        (place, value) -> {
          keys.setCurrentKey(place.key);
          state.put(place.name, value);
        });
    changed.clear();
  }
}
