package io.myolake.cli;

import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;

/** The commands, in the order of the help. */
final class Commands {
  private static final List<Class<?>> ALL =
      List.of(
          DemoCommand.class,
          RunCommand.class,
          AgentCommand.class,
          UpCommand.class,
          StatusCommand.class,
          VerifyCommand.class,
          EnrolCommand.class,
          RevokeCommand.class,
          ClusterCommand.class,
          JobJarCommand.class,
          InspectCommand.class,
          SqlCommand.class,
          AnnotateCommand.class,
          DatasetCommand.class,
          TrainCommand.class,
          ModelCommand.class,
          RetrainCommand.class,
          ReprocessCommand.class,
          WithdrawCommand.class,
          MaintainCommand.class,
          RecipeCommand.class,
          ProfileCommand.class,
          SimulateCommand.class,
          ReferenceCommand.class);

  private Commands() {}

  /**
   * Reading every command's flags would slow the quick calls, so those that it does not name get
   * only their line of the help.
   */
  static void addTo(CommandLine line, List<String> args) {
    for (Class<?> type : ALL) {
      Command command = type.getAnnotation(Command.class);
      if (args.contains(command.name()) || args.contains("reference")) {
        // Only this constructor applies a command's model transformer.
        line.addSubcommand(new CommandLine(type));
      } else {
        CommandSpec listed = CommandSpec.create();
        listed.usageMessage().description(command.description()).hidden(command.hidden());
        line.addSubcommand(command.name(), listed);
      }
    }
  }
}
