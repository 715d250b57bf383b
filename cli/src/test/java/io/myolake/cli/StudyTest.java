package io.myolake.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.myolake.cli.internal.RootCommand;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A study with a study file, from its plan to what is shared of it. */
@Tag("slow")
@Timeout(300)
class StudyTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir static Path folder;
  private static Call run;
  private static Call facts;
  private static Call dataset;

  @BeforeAll
  static void runIt() throws IOException {
    call(
            "study",
            "load",
            write(
                "study.yaml",
                """
        study: knee
        time_zone: Europe/Berlin
        visits:
          - {name: baseline, day: 0}
          - {name: week-1, day: 7, tolerance: 1}
          - {name: far, day: 30000}
        subjects:
          007: {group: control}
          Maria Huber: {group: treated, time_zone: America/New_York, enrolled: 2026-03-01, finished: yes}
        recipes:
          fatigue: {window: 1s, step: 500ms, features: [mdf]}
        """))
        .succeeds();
    for (int i = 1; i <= 4; i++) {
      Path file = Call.recording(folder.resolve("clinic-north/trial" + i + ".csv"), 3000, i);
      Files.writeString(
          file, Files.readString(file).replaceFirst("a,b", "SN4711 L Tibialis Anterior,RVL"));
    }
    // Berlin's clocks go forward on 29 March.
    run =
        call(
                "run",
                "--format",
                "json",
                "--study",
                "knee",
                "--rate",
                1000,
                "--device",
                "Avanti-99",
                "--manifest",
                write(
                    "manifest.csv",
                    """
        file,subject,session,start,visit
        clinic-north/trial1.csv,007,first-fitting,2026-03-23T00:30:00,
        clinic-north/trial2.csv,007,misnamed,2026-03-29T22:30:00Z,
        clinic-north/trial3.csv,Maria Huber,first-fitting,2026-03-12T23:30:00,week-1
        clinic-north/trial4.csv,Maria Huber,undated,,
        clinic-north/trial1.csv,copy,first-fitting,2026-03-24T00:30:00,
        """))
            .succeeds();
    call("recording", "remove", "--subject", "copy", "--yes").succeeds();
    call("annotate", write("visits.csv", "subject,visit,score\n007,baseline,31\n007,week-1,35.5\n"))
        .succeeds();
    call("annotate", write("sessions.csv", "subject,session,pain\n007,misnamed,2\n")).succeeds();
    call("recording", "set", "--session", "misnamed", "session=second-fitting", "--yes").succeeds();
    facts =
        call(
                "annotate",
                write(
                    "facts.csv",
                    "subject,date,age,remark\n007,,61,lives in Kiel\nMaria Huber,2026-01-01,58,\n"))
            .succeeds();
    call(
            "annotate",
            write(
                "labels.csv", "subject,session,start,end,label\n007,first-fitting,1,1.25,mended\n"))
        .succeeds();
    dataset =
        call(
                "dataset",
                "create",
                "Kiel set",
                "--features",
                "mav",
                "--split",
                "session",
                "--test",
                "second-fitting",
                "--format",
                "json")
            .succeeds();
  }

  private static Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static Call call(Object... args) {
    return Call.of(
        Stream.concat(Stream.of(args), Stream.of("--home", folder.resolve("home"))).toArray());
  }

  private static List<String> sql(String query) {
    return Call.sql(folder.resolve("home"), query);
  }

  private static Path export(String format, String name, Object... flags) {
    call(Stream.concat(
                Stream.of(
                    "dataset",
                    "export",
                    "Kiel set",
                    "--format",
                    format,
                    "--out",
                    folder.resolve(name)),
                Stream.of(flags))
            .toArray())
        .succeeds();
    return folder.resolve(name);
  }

  @Test
  void readsStartsInTheSubjectsZoneAndCountsTheirOwnDays() {
    assertThat(
            sql(
                "select subject, strftime(start_time, '%d %H:%M'), day, study_day, visit from study_sessions order by all"))
        .containsExactly(
            "007,22 23:30,2026-03-23,0,baseline",
            "007,29 22:30,2026-03-30,7,week-1",
            "Maria Huber,13 03:30,2026-03-12,11,week-1",
            "Maria Huber,,,,");
  }

  @Test
  void comparesVisitsWithThePlan() {
    assertThat(sql("select subject, visit, days_off, status from study_visits"))
        .containsExactly(
            "007,baseline,0,recorded",
            "007,week-1,0,recorded",
            "007,far,,upcoming",
            "Maria Huber,baseline,,missed",
            "Maria Huber,week-1,4,late",
            "Maria Huber,far,,cancelled");
  }

  @Test
  void givesFactsToTheirVisitOrSession() {
    assertThat(
            sql(
                "select distinct subject, session, facts['group'], facts['score'], facts['pain'], facts['age'] from annotated order by all"))
        .containsExactly(
            "007,first-fitting,control,31,,61",
            "007,second-fitting,control,35.5,2,61",
            "Maria Huber,first-fitting,treated,,,58",
            "Maria Huber,undated,treated,,,");
  }

  @Test
  void saysWhatAUserWouldMiss() throws IOException {
    assertThat(run.err())
        .contains(
            "subject copy, session first-fitting) are also those of recording \"clinic-north/trial1.csv\" (study knee, subject 007")
        .doesNotContain("taken as UTC");
    assertThat(facts.err()).contains("reach no window of 1 recordings that have no start");
    assertThat(dataset.err()).contains("for \"flag warm-up\"", "--drop mixed-label");
    assertThat(call("study", "load", write("bad.yaml", "subjects: {p1: {gruop: a}}")).err())
        .contains("bad.yaml", "subjects.p1", "did you mean \"group\"");
  }

  @Test
  void answersProgramsInJsonAndForOneStudy() throws IOException {
    assertThat(JSON.readTree(run.out()).get("stored").asInt()).isEqualTo(5);
    assertThat(JSON.readTree(dataset.out()).get("study").asText()).isEqualTo("knee");
    assertThat(
            JSON.readTree(
                    call("train", "Kiel set", "--pooled", "--promote", "--format", "json")
                        .succeeds()
                        .out())
                .at("/models/0/test_windows")
                .asInt())
        .isPositive();
    assertThat(
            JSON.readTree(
                    call("retrain", "--study", "knee", "--dry-run", "--format", "json")
                        .succeeds()
                        .out())
                .at("/0/result")
                .asText())
        .isEqualTo("unchanged");
    call("study", "load", write("other.yaml", "study: hip\nvisits:\nsubjects:\n  p1:\n"))
        .succeeds();
    assertThat(
            call(
                    "sql",
                    "--study",
                    "hip",
                    "--format",
                    "csv",
                    "select count(*) n from current_features")
                .succeeds()
                .out())
        .containsOnlyOnce("0");
    assertThat(call("model", "list", "--study", "hip").succeeds().out()).doesNotContain("Kiel");
    assertThat(call("dataset", "list", "--study", "knee").succeeds().out()).contains("Kiel");
    assertThat(call("sql", "--study", "kne", "from features").err())
        .contains("Unknown study \"kne\"");
  }

  @Test
  void keepsASecondRecipeCurrent() {
    String both =
        "select recipe = (select recipes['fatigue'] from studies where study = 'knee'), count(*), count(mdf), sum(hash(f)) from features f group by all order by 1";
    List<String> live = sql(both);
    assertThat(live).hasSize(2).last().asString().startsWith("true,20,20,");
    assertThat(sql("select count(distinct recipe) from current_features")).containsExactly("1");
    assertThat(
            call("dataset", "create", "slow", "--recipe", "fatigue", "--drop", "none")
                .succeeds()
                .out())
        .containsPattern("features +mdf");
    call("reprocess", "--drop-other-recipes").succeeds();
    assertThat(sql(both)).isEqualTo(live);
  }

  @Test
  void warnsOfQueriesThatAreSilentlyWrong() {
    assertThat(call("sql", "select count(*) from features").succeeds().err())
        .contains("Read current_features");
    assertThat(
            call("sql", "select 1; select mav[0] from current_features limit 1").succeeds().err())
        .contains("mav[0] is null", "last statement")
        .doesNotContain("several");
    assertThat(
            call(
                    "sql",
                    "set threads = 1; select recipe, '; mav[0]', [0], count(*) from features group by all;")
                .succeeds()
                .err())
        .isEmpty();
  }

  @Test
  void sqlWritesParquet() throws IOException {
    Path file = folder.resolve("result.parquet");
    try (OutputStream out = Files.newOutputStream(file)) {
      assertThat(
              RootCommand.execute(
                  InputStream.nullInputStream(),
                  out,
                  new PrintWriter(System.err),
                  "sql",
                  "--format",
                  "parquet",
                  "--home",
                  folder.resolve("home").toString(),
                  "select mav, start_time from current_features; -- all"))
          .isZero();
    }
    assertThat(sql("select column_type from (describe from '" + file + "')"))
        .containsExactly("FLOAT[]", "TIMESTAMP WITH TIME ZONE");
  }

  @Test
  void exportsMusclesAndNumbers() {
    assertThat(sql("select distinct channel, side, muscle from stream_channels order by 1"))
        .containsExactly("1,left,tibialis anterior", "2,right,vastus lateralis");
    assertThat(
            sql(
                "select column_name, column_type from (describe from '%s/data.parquet') where column_name similar to '(fact|mav).*'"
                    .formatted(export("parquet", "named", "--muscles"))))
        .containsExactly(
            "fact_age,DOUBLE",
            "fact_group,VARCHAR",
            "fact_pain,DOUBLE",
            "fact_remark,VARCHAR",
            "fact_score,DOUBLE",
            "mav_left_tibialis_anterior,FLOAT",
            "mav_right_vastus_lateralis,FLOAT");
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "csv", "npz", "libsvm", "bids"})
  void aDeidentifiedExportHasNoOriginalInAnyByte(String format) throws IOException {
    Path out = export(format, "shared-" + format, "--deidentify", folder.resolve("key"));
    StringBuilder all = new StringBuilder();
    try (Stream<Path> files = Files.walk(out)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        all.append(out.relativize(file)).append(unpacked(file));
      }
    }
    // NumPy's texts have four bytes to a letter.
    assertThat(all.toString().replace("\0", ""))
        .contains("deidentified")
        .doesNotContain(
            "Maria",
            "Huber",
            "\"007",
            "knee",
            "fitting",
            "undated",
            "clinic",
            "trial1",
            "trial3",
            "Avanti",
            "SN4711",
            "Kiel",
            "Berlin",
            "2026-03-22",
            "2026-03-29",
            "2026-03-13",
            "22-MAR-2026",
            "22.03.26",
            folder.toString());
  }

  private static String unpacked(Path file) throws IOException {
    if (file.toString().endsWith(".parquet")) {
      return Files.readString(file, ISO_8859_1) + sql("from '" + file + "'");
    }
    if (!file.toString().endsWith(".npz")) {
      return Files.readString(file, ISO_8859_1);
    }
    StringBuilder text = new StringBuilder();
    try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(file))) {
      while (zip.getNextEntry() != null) {
        text.append(new String(zip.readAllBytes(), ISO_8859_1));
      }
    }
    return text.toString();
  }

  @Test
  void theSameKeyGivesTheSameNamesAndMovesDatesByWholeWeeks() throws IOException {
    Path first =
        export("csv", "first", "--deidentify", write("a.key", "one secret that is long enough"))
            .resolve("data.csv");
    assertThat(
            export(
                    "csv",
                    "again",
                    "--deidentify",
                    write("b.key", "one secret that is long enough\r\n"))
                .resolve("data.csv"))
        .hasSameBinaryContentAs(first);
    Path other =
        export("csv", "other", "--deidentify", folder.resolve("new.key")).resolve("data.csv");
    assertThat(sql("select count(*) from '%s' join '%s' using (subject)".formatted(first, other)))
        .containsExactly("0");
    assertThat(
            sql(
                """
        select count(distinct moved), bool_and(moved > 0 and moved %% 604800 = 0), count(*) = (select count(*) from '%1$s') from (
          select a.subject, epoch(a.start_time - b.start_time) as moved from '%2$s' a join '%1$s' b using (first_sample, mav_1, mav_2))
        """
                    .formatted(first, export("csv", "plain").resolve("data.csv"))))
        .singleElement()
        .asString()
        .matches("[12],true,true");
  }

  @Test
  void mneBidsReadsTheExportWithItsFactsAndMendedLabels() throws Exception {
    Path out = export("bids", "bids");
    assertThat(
            Files.readString(
                out.resolve(
                    "sub-007/ses-firstfitting/emg/sub-007_ses-firstfitting_task-myolake_run-1_emg.json")))
        .contains("trial1.csv")
        .doesNotContain("clinic");
    assertThat(Files.readString(out.resolve("sub-007/sub-007_sessions.tsv")))
        .contains("ses-secondfitting\t2026-03-29T22:30:00Z\tweek-1", "35.5");
    Process python =
        new ProcessBuilder(
                Needs.program("myolake-python").toString(),
                "-c",
                """
        import sys, mne_bids
        raw = mne_bids.read_raw_bids(mne_bids.BIDSPath(root=sys.argv[1], subject='007', session='firstfitting', task='myolake', run=1, datatype='emg'), verbose='error')
        print(raw.info['meas_date'], raw.n_times, raw.get_channel_types(), [(float(a['onset']), float(a['duration']), str(a['description'])) for a in raw.annotations])
        """,
                out.toString())
            .redirectErrorStream(true)
            .start();
    assertThat(new String(python.getInputStream().readAllBytes(), ISO_8859_1))
        .contains(
            "2026-03-22 23:30:00+00:00 3000 ['emg', 'emg']",
            "(0.5, 0.5, 'g1'), (1.0, 0.25, 'mended'), (1.25, 0.25, 'g2')");
    assertThat(Files.readAllLines(out.resolve("participants.tsv")))
        .contains("participant_id\tgroup\tremark", "sub-007\tcontrol\tlives in Kiel");
  }
}
