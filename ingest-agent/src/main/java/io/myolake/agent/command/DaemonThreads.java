package io.myolake.agent.command;

import java.io.IOException;

/** Threads that serve input until it ends, and keep no program alive. */
final class DaemonThreads {
  private DaemonThreads() {}

  interface Work {
    void run() throws IOException, InterruptedException;
  }

  static void start(String name, Work work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException | InterruptedException e) {
                // Its input has been closed.
              }
            },
            "myolake-" + name);
    thread.setDaemon(true);
    thread.start();
  }
}
