package io.myolake.agent.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.agent.source.InputException;
import io.myolake.agent.source.Survey;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileInputsTest {
  @TempDir Path folder;
  private final List<String> said = new ArrayList<>();

  private FileInputs inputs(Map<Key, String> flags) {
    return new FileInputs(flags, null, said::add, failure -> said.add(failure.getMessage()));
  }

  private List<FileInput> manifest(String text, Map<Key, String> flags) throws IOException {
    return inputs(flags).listedIn(Files.writeString(folder.resolve("m.csv"), text));
  }

  private Path write(String name) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), "1,2\n3,4\n");
  }

  @Test
  void aManifestDescribesItsFilesAndFlagsFillItsGaps() throws IOException {
    write("day 1/a.csv");
    List<FileInput> inputs =
        manifest(
            "\uFEFFMy study\r\nFile;Subject;Session;Start;Rate;Label;Reference\r\n"
                + "day 1\\a.csv;\"O\"\"Neil; J\";1;2026-03-01 09:30;1259,259;fist;TRUE\r\n;;;\r\nday 1/a.csv;p2;1;2026-03-01T09:30:00+02:00\r\n",
            Map.of(Key.RATE, "100", Key.STUDY, "trial"));
    Survey first = Survey.of(inputs.get(0), said::add, reject -> {});
    Survey second = Survey.of(inputs.get(1), said::add, reject -> {});
    assertThat(first.recording().id())
        .isEqualTo(new RecordingId("trial", "O\"Neil; J", "1", "day 1\\a.csv"));
    assertThat(first.recording().reference()).isTrue();
    assertThat(first.streams().get(0).stream().rate()).isEqualTo(1259.259);
    assertThat(first.streams().get(0).labels()).containsExactly("fist");
    assertThat(second.streams().get(0).stream().rate()).isEqualTo(100);
    assertThat(second.recording().start()).isEqualTo("2026-03-01T07:30:00Z");
    assertThat(said)
        .singleElement()
        .asString()
        .endsWith("starts without a time zone are taken as UTC");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "file,subject,sesion/a,b,c | m.csv:1: Unknown column \"sesion\": did you mean \"session\"?",
        "file,subject,session/a,,c | m.csv:2: Missing subject: fill in a subject column, or give --subject",
        "file,subject,session/a,b,c,d | m.csv:2: Invalid row of 4 cells under 3 columns",
        "file,subject,session,start/a,b,c,01.02.2026 | m.csv:2: Invalid start \"01.02.2026\": write it as ISO 8601",
        "file;subject;session;rate/a;b;c;1,000 | m.csv:2: Invalid rate \"1,000\"",
        "file,subject,session,layout/a,b,c,grid | m.csv:2: Unknown layout \"grid\": use one of none, ring",
        "a.csv,p1,1 | m.csv: Missing header"
      })
  void namesTheLineAndTheFaultOfAManifest(String lines, String message) {
    assertThatThrownBy(() -> manifest(lines.replace('/', '\n'), Map.of()))
        .hasMessageContaining(message)
        .matches(error -> ((InputException) error).isWrongCall());
  }

  @Test
  void aFolderGivesEachTextFileOnceAndNamesTheRest() throws IOException {
    List<Path> recordings = List.of(write("a.TXT"), write("b/c.csv.gz"));
    write(".hidden.csv");
    write("photo.jpg");
    Files.createSymbolicLink(folder.resolve("b/loop"), folder);
    assertThat(inputs(Map.of()).at(folder))
        .map(FileInput::toString)
        .isEqualTo(recordings.stream().map(Path::toString).toList());
    assertThat(said).singleElement().asString().contains("skipped " + folder.resolve("photo.jpg"));
  }
}
