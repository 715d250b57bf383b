package io.myolake.agent.command;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns Ctrl-C and the system's request to end into an orderly stop. A shutdown hook would not do:
 * those of the libraries run beside it, and take the serial port and the job away.
 */
public final class Signals implements Closeable {
  private final Map<Object, Object> before = new HashMap<>();
  private @Nullable Method handle;

  /**
   * A second signal ends the process at once. The compiler allows the JDK's class only by
   * reflection.
   */
  public Signals(Runnable stop) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      handle = signal.getMethod("handle", signal, handler);
      Runnable once =
          () -> {
            close();
            stop.run();
          };
      Object own =
          MethodHandleProxies.asInterfaceInstance(
              handler,
              MethodHandles.dropArguments(
                  MethodHandles.publicLookup()
                      .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                      .bindTo(once),
                  0,
                  signal));
      for (String name : List.of("INT", "TERM")) {
        Object each = signal.getConstructor(String.class).newInstance(name);
        synchronized (this) {
          before.put(each, handle.invoke(null, each, own));
        }
      }
    } catch (ReflectiveOperationException e) {
      // A signal then ends the process as a kill does, which costs no accepted frame.
    }
  }

  @Override
  public synchronized void close() {
    try {
      for (Map.Entry<Object, Object> signal : before.entrySet()) {
        requireNonNull(handle).invoke(null, signal.getKey(), signal.getValue());
      }
      before.clear();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot restore what could be replaced", e);
    }
  }
}
