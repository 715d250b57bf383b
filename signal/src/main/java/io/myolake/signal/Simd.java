package io.myolake.signal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether the JDK's Vector API can be used, which is still an incubating module. Not
 * meant for other programs.
 */
public final class Simd {
  /** The longest window that is worth it: a longer one leaves the processor's caches. */
  public static final int MOST_SAMPLES = 1 << 12;

  private static final String MODULE = "jdk.incubator.vector";
  private static final boolean AVAILABLE = isAvailable();

  private Simd() {}

  /**
   * Gives each thread an instance of a class beside its interface, or null if there is no Vector
   * API. It goes by name, since it is compiled apart. A thread's streams share its arrays, which so
   * stay cached.
   */
  public static <T> @Nullable ThreadLocal<T> perThread(Class<T> api, String name) {
    return AVAILABLE ? ThreadLocal.withInitial(() -> make(api, name)) : null;
  }

  /** Whether windows of this shape are better measured several channels at once. */
  public static boolean suits(double[][] window) {
    return window.length > 1 && window[0].length <= MOST_SAMPLES;
  }

  /**
   * Lays some channels out sample by sample. The last channel fills the lanes that are left over.
   */
  public static void interleave(double[][] window, int firstChannel, int lanes, double[] x) {
    if (lanes == 4) {
      interleave(window, firstChannel, x);
      return;
    }
    for (int lane = 0; lane < lanes; lane += 2) {
      double[] a = window[Math.min(window.length - 1, firstChannel + lane)];
      double[] b = window[Math.min(window.length - 1, firstChannel + lane + 1)];
      for (int i = 0; i < a.length; i++) {
        x[lanes * i + lane] = a[i];
        x[lanes * i + lane + 1] = b[i];
      }
    }
  }

  /** With a step that the compiler knows, it checks no bounds. */
  private static void interleave(double[][] window, int firstChannel, double[] x) {
    double[] a = window[firstChannel];
    double[] b = window[Math.min(window.length - 1, firstChannel + 1)];
    double[] c = window[Math.min(window.length - 1, firstChannel + 2)];
    double[] d = window[Math.min(window.length - 1, firstChannel + 3)];
    for (int i = 0; i < a.length; i++) {
      x[4 * i] = a[i];
      x[4 * i + 1] = b[i];
      x[4 * i + 2] = c[i];
      x[4 * i + 3] = d[i];
    }
  }

  private static boolean isAvailable() {
    if (System.getProperty("myolake.simd", "true").equals("false")
        || !List.of("amd64", "x86_64", "aarch64").contains(System.getProperty("os.arch"))) {
      return false;
    }
    if (ModuleLayer.boot().findModule(MODULE).isPresent()) {
      return true;
    }
    try {
      // The launcher exports this, since --add-modules would print a warning for every command.
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, MODULE);
      return true;
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }

  private static <T> T make(Class<T> api, String name) {
    try {
      java.lang.reflect.Constructor<? extends T> constructor =
          Class.forName(api.getPackageName() + "." + name).asSubclass(api).getDeclaredConstructor();
      constructor.setAccessible(true);
      return constructor.newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot use the Vector API: set -Dmyolake.simd=false", e);
    }
  }
}
