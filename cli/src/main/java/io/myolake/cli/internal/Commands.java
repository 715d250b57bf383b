package io.myolake.cli.internal;

import io.myolake.cli.internal.analysis.AnnotateCommand;
import io.myolake.cli.internal.analysis.DatasetCommand;
import io.myolake.cli.internal.analysis.ModelCommand;
import io.myolake.cli.internal.analysis.OutcomesCommand;
import io.myolake.cli.internal.analysis.PredictCommand;
import io.myolake.cli.internal.analysis.ReliabilityCommand;
import io.myolake.cli.internal.analysis.RetrainCommand;
import io.myolake.cli.internal.analysis.SamplesCommand;
import io.myolake.cli.internal.analysis.SqlCommand;
import io.myolake.cli.internal.analysis.StudyCommand;
import io.myolake.cli.internal.analysis.TemplateCommand;
import io.myolake.cli.internal.analysis.TrainCommand;
import io.myolake.cli.internal.recording.AgentCommand;
import io.myolake.cli.internal.recording.DemoCommand;
import io.myolake.cli.internal.recording.InspectCommand;
import io.myolake.cli.internal.recording.ProfileCommand;
import io.myolake.cli.internal.recording.RecipeCommand;
import io.myolake.cli.internal.recording.RunCommand;
import io.myolake.cli.internal.recording.SimulateCommand;
import io.myolake.cli.internal.service.ClusterCommand;
import io.myolake.cli.internal.service.DashboardCommand;
import io.myolake.cli.internal.service.EnrolCommand;
import io.myolake.cli.internal.service.JobJarCommand;
import io.myolake.cli.internal.service.LiveCommand;
import io.myolake.cli.internal.service.ReportCommand;
import io.myolake.cli.internal.service.RevokeCommand;
import io.myolake.cli.internal.service.StatusCommand;
import io.myolake.cli.internal.service.UpCommand;
import io.myolake.cli.internal.upkeep.BackupCommand;
import io.myolake.cli.internal.upkeep.ChangesCommand;
import io.myolake.cli.internal.upkeep.MaintainCommand;
import io.myolake.cli.internal.upkeep.RecordingCommand;
import io.myolake.cli.internal.upkeep.RepairCommand;
import io.myolake.cli.internal.upkeep.ReprocessCommand;
import io.myolake.cli.internal.upkeep.RestoreCommand;
import io.myolake.cli.internal.upkeep.VerifyCommand;
import io.myolake.cli.internal.upkeep.WithdrawCommand;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;

/** The commands, in the order of the help. */
public final class Commands {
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
          BackupCommand.class,
          RestoreCommand.class,
          ChangesCommand.class,
          EnrolCommand.class,
          RevokeCommand.class,
          ClusterCommand.class,
          JobJarCommand.class,
          InspectCommand.class,
          SqlCommand.class,
          SamplesCommand.class,
          LiveCommand.class,
          StudyCommand.class,
          RecordingCommand.class,
          AnnotateCommand.class,
          OutcomesCommand.class,
          ReliabilityCommand.class,
          TemplateCommand.class,
          DatasetCommand.class,
          TrainCommand.class,
          ModelCommand.class,
          RetrainCommand.class,
          PredictCommand.class,
          ReprocessCommand.class,
          WithdrawCommand.class,
          MaintainCommand.class,
          RecipeCommand.class,
          ProfileCommand.class,
          SimulateCommand.class,
          ReferenceCommand.class,
          CompletionCommand.class,
          ServeCommand.class);

  private Commands() {}

  /** The command with every flag of every subcommand. */
  public static CommandLine whole(RootCommand myolake) {
    CommandLine line = new CommandLine(myolake);
    addTo(line, ALL.stream().map(type -> type.getAnnotation(Command.class).name()).toList());
    return line;
  }

  /**
   * Reading every command's flags would slow the quick calls, so those that it does not name get
   * only their line of the help.
   */
  public static void addTo(CommandLine line, List<String> args) {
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
