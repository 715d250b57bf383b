package io.myolake.jobs;

import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.streaming.api.operators.KeyContext;
import org.jspecify.annotations.Nullable;

/**
 * Keyed state whose changed values stay objects until the next checkpoint. RocksDB would otherwise
 * serialise a recording's filters and a subject's correction for every frame.
 */
final class WriteBack<T> {
  private final MapState<String, T> state;
  private final KeyContext keys;
  private final int most;
  private final Map<Place, T> changed = new HashMap<>();

  private record Place(Object key, String name) {}

  /** Values beyond the most that it may hold go straight to the state. */
  WriteBack(MapState<String, T> state, KeyContext keys, int most) {
    this.state = state;
    this.keys = keys;
    this.most = most;
  }

  @Nullable T get(String name) throws Exception {
    T value = changed.get(new Place(keys.getCurrentKey(), name));
    return value == null ? state.get(name) : value;
  }

  void put(String name, T value) throws Exception {
    Place place = new Place(keys.getCurrentKey(), name);
    if (changed.size() < most || changed.containsKey(place)) {
      changed.put(place, value);
    } else {
      state.put(name, value);
    }
  }

  void putAll(Map<String, T> values) throws Exception {
    for (Map.Entry<String, T> value : values.entrySet()) {
      put(value.getKey(), value.getValue());
    }
  }

  /** Removes all values of the current key. */
  void clear() {
    changed.keySet().removeIf(place -> place.key.equals(keys.getCurrentKey()));
    state.clear();
  }

  /**
   * Comes before each snapshot, and changes the current key. The objects are then the snapshot's,
   * so none is kept.
   */
  void flush() throws Exception {
    for (Map.Entry<Place, T> value : changed.entrySet()) {
      keys.setCurrentKey(value.getKey().key);
      state.put(value.getKey().name, value.getValue());
    }
    changed.clear();
  }
}
