package io.myolake.cli.ingest;

import io.myolake.cli.output.Console;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.upkeep.Withdrawal;
import io.myolake.runtime.internal.upkeep.SubjectErasure;
import java.io.IOException;

/**
 * Takes a subject out of everything in a home.
 *
 * @deprecated use {@link io.myolake.runtime.StudyHome}
 */
@Deprecated
public final class Erasure {
  private Erasure() {}

  public static Withdrawal plan(Home home, Lake lake, Subject subject) throws IOException {
    return SubjectErasure.plan(home.own(), lake, subject);
  }

  public static Withdrawal run(Home home, Subject subject, Console console) throws IOException {
    return SubjectErasure.run(home.own(), subject, console);
  }
}
