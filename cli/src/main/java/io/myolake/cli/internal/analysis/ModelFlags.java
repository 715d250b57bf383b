package io.myolake.cli.internal.analysis;

import io.myolake.runtime.ModelSelector;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The flags that pick some of a model's versions. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ModelFlags {
  @Parameters(paramLabel = "NAME", description = "The model.")
  String name;

  @Option(names = "--study", paramLabel = "NAME", description = "Only this study's.")
  @Nullable String study;

  @Option(
      names = "--subject",
      paramLabel = "NAME",
      description = "Only this subject's own. Default: all of that name.")
  @Nullable String subject;

  @Option(names = "--pooled", description = "Only the pooled one.")
  boolean pooled;

  ModelSelector selector() {
    return new ModelSelector(name, study, subject, pooled);
  }
}
