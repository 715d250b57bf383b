package io.myolake.cli.release;

import java.nio.file.Path;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Lists commands with their flags and arguments: what each takes, and its default. */
final class CommandListing {
  private CommandListing() {}

  static void addTo(Listing listing, String name, CommandLine line) {
    String thing = "command " + name;
    CommandSpec command = line.getCommandSpec();
    listing.add(thing);
    for (OptionSpec option : command.options()) {
      for (String flag : option.names()) {
        add(listing, thing, flag, option);
      }
    }
    for (PositionalParamSpec argument : command.positionalParameters()) {
      add(listing, thing, "argument " + (argument.index().min() + 1), argument);
    }
    line.getSubcommands().forEach((word, below) -> addTo(listing, name + " " + word, below));
  }

  private static void add(Listing listing, String thing, String name, ArgSpec argument) {
    Class<?> type = argument.auxiliaryTypes()[0];
    if (argument.arity().min() == 0 && argument.isOption()) {
      listing.add(thing, name);
    }
    if (argument.arity().max() > 0 && type.isEnum()) {
      for (Object choice : type.getEnumConstants()) {
        listing.add(thing, name + " takes " + choice.toString().toLowerCase(Locale.ROOT));
      }
    } else if (argument.arity().max() > 0) {
      listing.add(thing, name + " takes " + kind(type));
    }
    if (argument.isMultiValue()) {
      listing.add(thing, name + " may be repeated");
    }
    if (!argument.splitRegex().isEmpty()) {
      listing.add(thing, name + " is split at " + argument.splitRegex());
    }
    if (argument.required()) {
      listing.add(thing, Listing.REQUIRES + longest(argument, name));
    }
    Object usual = argument.defaultValue() != null ? argument.defaultValue() : initial(argument);
    if (usual != null && !usual.toString().matches("false|\\[]|\\{}|")) {
      listing.add(thing, name + " is by default " + usual);
    }
  }

  private static Object initial(ArgSpec argument) {
    return argument.hasInitialValue() ? argument.initialValue() : null;
  }

  private static String longest(ArgSpec argument, String name) {
    return argument instanceof OptionSpec option ? option.longestName() : name;
  }

  /** In words that do not change when the code behind the flag does. */
  private static String kind(Class<?> type) {
    return switch (type.getSimpleName().toLowerCase(Locale.ROOT)) {
      case "int", "integer", "long" -> "a whole number";
      case "float", "double" -> "a number";
      case "boolean" -> "true or false";
      default -> type == Path.class ? "a path" : "a text";
    };
  }
}
