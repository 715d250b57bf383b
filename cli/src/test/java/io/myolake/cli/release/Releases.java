package io.myolake.cli.release;

import com.fasterxml.jackson.databind.json.JsonMapper;
import io.myolake.agent.command.AgentMain;
import io.myolake.cli.CommandAccess;
import io.myolake.cli.output.Logs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;

/** The folder with a listing of each release, against which the present code is checked. */
final class Releases {
  private static final JsonMapper JSON = new JsonMapper();

  private final Path folder;

  Releases(Path folder) {
    this.folder = folder;
  }

  /** Takes the folder of releases, the new one's version, and an empty folder to work in. */
  public static void main(String[] args) throws Exception {
    Listing present = present(Path.of(args[2]));
    try {
      System.out.println("Wrote " + new Releases(Path.of(args[0])).add(args[1], present));
    } catch (IllegalStateException e) {
      System.err.println(e.getMessage());
      System.exit(1);
    }
    System.exit(0);
  }

  /** The listing of the code on the class path. */
  static Listing present(Path scratch) throws IOException, ReflectiveOperationException {
    Logs.silence();
    Listing listing = new Listing();
    ClassListing.addTo(listing);
    CommandListing.addTo(listing, "myolake", CommandAccess.commands());
    CommandListing.addTo(listing, "myolake-agent", new CommandLine(AgentMain.class));
    SettingListing.addTo(listing, scratch);
    Path home = Files.createDirectory(scratch.resolve("home"));
    ServiceListing.addTo(listing, home);
    ColumnListing.addTo(
        listing, home, query -> CommandAccess.jsonLines(home, query).map(Releases::value).toList());
    return listing;
  }

  private static String value(String row) {
    try {
      return JSON.readTree(row).elements().next().asText();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Each promise of each release that the listing does not keep. */
  List<String> brokenBy(Listing present) throws IOException {
    List<String> breaks = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.sorted().toList()) {
        Listing.parse(Files.readAllLines(file))
            .brokenBy(present)
            .forEach(broken -> breaks.add(file.getFileName() + ": " + broken));
      }
    }
    return breaks;
  }

  Path add(String version, Listing present) throws IOException {
    Path file = folder.resolve(version + ".txt");
    if (Files.exists(file)) {
      throw new IllegalStateException("Cannot add release " + version + ": " + file + " exists");
    }
    List<String> breaks = brokenBy(present);
    if (!breaks.isEmpty()) {
      throw new IllegalStateException(
          "Cannot add release "
              + version
              + ": it breaks earlier ones\n"
              + String.join("\n", breaks));
    }
    String heading = "# What users of Myolake " + version + " can rely on. Never edit this file.";
    return Files.write(file, Stream.concat(Stream.of(heading), present.lines().stream()).toList());
  }
}
