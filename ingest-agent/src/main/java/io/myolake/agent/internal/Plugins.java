package io.myolake.agent.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;

/** Finds the formats and devices on the class path. */
public final class Plugins {
  private Plugins() {}

  /**
   * Those of users' jars come first, so that one can take a file that a built-in format would
   * misread.
   */
  public static <T> List<T> of(Class<T> kind) {
    List<T> all = new ArrayList<>();
    Iterator<T> found = ServiceLoader.load(kind, Plugins.class.getClassLoader()).iterator();
    // A broken plugin must not keep the others from being used. The loader goes on to the next
    // after most failures.
    for (int failures = 0; failures < 100; ) {
      try {
        if (!found.hasNext()) {
          break;
        }
        all.add(found.next());
      } catch (ServiceConfigurationError | LinkageError e) {
        failures++;
        System.getLogger(Plugins.class.getName())
            .log(System.Logger.Level.ERROR, "Cannot load a plugin: " + e.getMessage());
      }
    }
    all.sort(Comparator.comparing(each -> each.getClass().getName().startsWith("io.myolake.")));
    return List.copyOf(all);
  }
}
