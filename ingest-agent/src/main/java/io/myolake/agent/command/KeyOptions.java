package io.myolake.agent.command;

import io.myolake.agent.file.Key;
import io.myolake.agent.internal.StatedFacts;
import java.util.EnumMap;
import java.util.Map;
import java.util.Stack;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Gives a command a flag for each column that a manifest can have, unless it has its own of that
 * name.
 */
public final class KeyOptions implements IModelTransformer {
  @Override
  public CommandSpec transform(CommandSpec command) {
    // A command that has some of them shows only those.
    boolean hidden = command.findOption(Key.SUBJECT.flag()) != null;
    for (Key key : Key.values()) {
      if (command.findOption(key.flag()) == null) {
        OptionSpec.Builder option =
            OptionSpec.builder(key.flag())
                .type(String.class)
                .paramLabel(key.parameter())
                .description(key.description())
                .hidden(hidden && !StatedFacts.ATTRIBUTES.containsKey(key));
        command.addOption(
            key == Key.REFERENCE
                ? option.arity("0..1").preprocessor(KeyOptions::bare).hidden(false).build()
                : option.build());
      }
    }
    return command;
  }

  /** Lets a file follow a bare --reference, without being taken for its value. */
  @SuppressWarnings("JdkObsolete") // picocli's interface names Stack.
  private static boolean bare(
      Stack<String> args, CommandSpec command, ArgSpec option, Map<String, Object> info) {
    if (args.isEmpty() || !args.peek().matches("(?i)true|false|yes|no")) {
      args.push("true");
    }
    return false;
  }

  /** Those of the flags that were given. */
  public static Map<Key, String> given(CommandSpec command) {
    Map<Key, String> keys = new EnumMap<>(Key.class);
    for (Key key : Key.values()) {
      String value = command.findOption(key.flag()).getValue();
      if (value != null) {
        keys.put(key, value.strip());
      }
    }
    return keys;
  }
}
