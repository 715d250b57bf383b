package example;

import io.myolake.agent.file.Key;
import io.myolake.runtime.RunResult;
import io.myolake.runtime.StudyHome;
import io.myolake.signal.recipe.Recipe;
import java.nio.file.Path;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Runs a file into a home, and queries it. Takes the home, the file and its rate. */
public final class RunAndQuery {
  private RunAndQuery() {}

  public static void main(String[] args) throws Exception {
    // Kafka and Flink say much as they start.
    Logger.getLogger("").setLevel(Level.SEVERE);

    StudyHome home = StudyHome.open(Path.of(args[0])).reportingTo(System.err::println);
    RunResult run =
        home.run(
            Path.of(args[1]), Map.of(Key.SUBJECT, "p01", Key.RATE, args[2]), Recipe.defaults());
    System.out.println(run.stored() + " stored, with " + run.windows() + " windows");

    home.query("select label, count(*), avg(rms[1]) from features group by all order by all")
        .rows()
        .forEach(System.out::println);
  }
}
