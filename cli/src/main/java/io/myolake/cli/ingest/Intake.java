package io.myolake.cli.ingest;

import io.myolake.agent.source.Input;
import io.myolake.agent.source.InputException;
import io.myolake.agent.source.Survey;
import io.myolake.cli.output.Console;
import io.myolake.runtime.Inspection;
import io.myolake.schemas.Modality;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.util.List;
import java.util.Set;

/**
 * The first pass over all inputs, as {@link Inspection} makes it.
 *
 * @deprecated use {@link io.myolake.runtime.StudyHome}
 */
@Deprecated
public final class Intake {
  private final Inspection own;

  public Intake(Console console, Recipe recipe) {
    own = new Inspection(console, recipe);
  }

  public void fail(InputException failure) {
    own.fail(failure);
  }

  public void survey(List<? extends Input> inputs) throws IOException {
    own.survey(inputs);
  }

  public List<Survey> surveys() {
    return own.surveys();
  }

  public Set<Modality> unprocessed() {
    return own.unprocessed();
  }

  public long rejects() {
    return own.rejects();
  }

  public int failures() {
    return own.failures();
  }

  public boolean isWrongCall() {
    return own.isWrongCall();
  }
}
