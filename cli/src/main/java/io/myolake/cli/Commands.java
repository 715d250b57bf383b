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
          DashboardCommand.class,
          ReportCommand.class,
          VerifyCommand.class,
          RepairCommand.class,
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
          ReferenceCommand.class,
          CompletionCommand.class);

  private Commands() {}

  /** The command with every flag of every subcommand. */
  static CommandLine whole(Myolake myolake) {
    CommandLine line = new CommandLine(myolake);
    addTo(line, ALL.stream().map(type -> type.getAnnotation(Command.class).name()).toList());
    return line;
  }

  /**
   * Reading every command's flags would slow the quick calls, so those that it does not name get
   * only their line of the help.
   */
  static void addTo(CommandLine line, List<String> args) {
    for (Class<?> type : ALL) {
      Command command = type.getAnnotation(Command.class);
      if (args.contains(command.name())) {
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
