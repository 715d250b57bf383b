package io.myolake.runtime;

import io.myolake.agent.command.Host;
import io.myolake.agent.file.FileInputs;
import io.myolake.agent.file.Key;
import io.myolake.agent.source.InputException;
import io.myolake.cli.annotation.AnnotationFile;
import io.myolake.cli.annotation.Scope;
import io.myolake.dashboard.Observer;
import io.myolake.dashboard.Status;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.dataset.Annotation;
import io.myolake.lakehouse.internal.study.LocalDays;
import io.myolake.lakehouse.sql.Query;
import io.myolake.lakehouse.upkeep.Withdrawal;
import io.myolake.runtime.internal.LslRelay;
import io.myolake.runtime.internal.home.CurrentOutcomes;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.OpenLake;
import io.myolake.runtime.internal.home.ServiceNotice;
import io.myolake.runtime.internal.ingest.IngestRun;
import io.myolake.runtime.internal.mend.MendRun;
import io.myolake.runtime.internal.mend.Replacements;
import io.myolake.runtime.internal.pipeline.BareCluster;
import io.myolake.runtime.internal.pipeline.Deployment;
import io.myolake.runtime.internal.pipeline.ServiceLoop;
import io.myolake.runtime.internal.status.LiveWindows;
import io.myolake.runtime.internal.status.StatusClient;
import io.myolake.runtime.internal.study.VisitNames;
import io.myolake.runtime.internal.upkeep.SubjectErasure;
import io.myolake.settings.Property;
import io.myolake.settings.Settings;
import io.myolake.settings.Yaml;
import io.myolake.signal.correction.Template;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a user can do to the studies in a home, as the command does it. It holds nothing open, so it
 * needs no closing, and other processes may use the home meanwhile.
 *
 * <pre>{@code
 * StudyHome home = StudyHome.open(Path.of("myolake-home"));
 * home.run(Path.of("grip.csv"), Map.of(Key.SUBJECT, "p01", Key.RATE, "1000"), Recipe.defaults());
 * QueryResult windows = home.query("select count(*) from features");
 * }</pre>
 *
 * <p>It prints nothing. A failure is an {@link IOException} with the command's message; warnings go
 * to the listener of {@link #reportingTo}.
 */
public final class StudyHome {
  private final HomeFolder home;
  private final ProgressListener listener;

  private StudyHome(HomeFolder home, ProgressListener listener) {
    this.home = home;
    this.listener = listener;
  }

  /**
   * The home in a folder, with its settings.yaml and the environment's settings. The first run
   * makes it.
   */
  public static StudyHome open(Path folder) throws IOException {
    return open(folder, Settings.load(null, folder, System.getenv()));
  }

  /** The same with other settings. */
  public static StudyHome open(Path folder, Settings settings) {
    return new StudyHome(new HomeFolder(folder, settings), message -> {});
  }

  /** The same home with a listener. */
  public StudyHome reportingTo(ProgressListener other) {
    return new StudyHome(home, other);
  }

  /** Where it is. */
  public Path folder() {
    return home.folder();
  }

  /** Those that it was opened with. */
  public Settings settings() {
    return home.settings();
  }

  /** Fails if a later Myolake has made it. */
  public void checkVersion() throws IOException {
    home.checkVersion();
  }

  /** Fails also if it has no tables. */
  public void checkTables() throws IOException {
    OpenLake.read(home).close();
  }

  /**
   * A built-in recipe by its name, one of the home's by its id, or one from a file, with some keys
   * overridden. A template that it names is put into it.
   */
  public Recipe recipe(String named, Map<String, Object> overrides) throws InputException {
    Recipe recipe = read(named, overrides);
    try {
      Recipe resolved = templates().resolve(recipe);
      Template.in(resolved);
      return resolved;
    } catch (IOException | IllegalArgumentException e) {
      throw InputException.wrongCall("recipe " + named, String.valueOf(e.getMessage()));
    }
  }

  private Recipe read(String named, Map<String, Object> overrides) throws InputException {
    try {
      String text =
          named.equals("default")
              ? "{}"
              : Recipe.NAMES.contains(named)
                  ? Recipe.builtIn(named)
                  : named.matches("[0-9a-f]{12}") ? home.recipes().get(named) : null;
      return Recipe.of(text == null ? Yaml.read(Path.of(named)) : Yaml.parse(text), overrides);
    } catch (NoSuchFileException e) {
      throw InputException.unreadable(
          named, "no such file, nor is it one of " + String.join(", ", Recipe.NAMES));
    } catch (IOException e) {
      throw InputException.unreadable(named, e);
    } catch (IllegalArgumentException e) {
      throw InputException.wrongCall(named, String.valueOf(e.getMessage()));
    }
  }

  /**
   * Stores a file, or those of a folder, and returns when all is committed. What is stored already
   * is left as it is.
   *
   * @param facts what the flags of {@code run} say, such as the subject and the rate
   * @throws IOException also for the first file that cannot be read, before anything is stored
   */
  public RunResult run(Path fileOrFolder, Map<Key, String> facts, Recipe recipe)
      throws IOException {
    Inspection inspection = new Inspection(listener, templates().resolve(recipe));
    inspection.survey(
        new FileInputs(facts, null, studies().zones(), listener::warn, inspection::fail)
            .at(fileOrFolder));
    inspection.throwFirstFailure();
    return run(inspection);
  }

  /** Stores those of some inputs that could be read. */
  public RunResult run(Inspection inputs) throws IOException {
    RunResult done = IngestRun.run(home, inputs.recipe(), inputs.surveys(), listener);
    return new RunResult(
        done.stored(),
        done.unchanged(),
        done.failed() + inputs.failures(),
        done.samples(),
        done.windows(),
        done.rejects());
  }

  /** Stores an agent's frames, of some studies, for as long as it sends. */
  public void receive(Set<String> studies, Host.Sender agent, Recipe recipe) throws IOException {
    IngestRun.live(home, recipe, studies, agent, listener);
  }

  /**
   * The pipeline in this process, as {@code up} runs it. It keeps the tables up at the given
   * period.
   */
  public StudyService service(Recipe recipe, Duration upkeep, WebServer.Starter web) {
    return new ServiceLoop(home, recipe, new Deployment.Embedded(true), upkeep, web, listener);
  }

  /** The same with the broker and Flink in processes of their own, as {@code cluster} runs it. */
  public StudyService cluster(
      Recipe recipe, Duration upkeep, int flinkPort, WebServer.Starter web) {
    return new ServiceLoop(
        home, recipe, new Deployment.Processes(flinkPort), upkeep, web, listener);
  }

  /** Those processes with no job, to stand in for an outside Kafka and Flink. */
  public StudyService bareCluster(int flinkPort) {
    return new BareCluster(home, new Deployment.Processes(flinkPort), flinkPort, listener);
  }

  /** Where its service has the dashboard; empty unless one runs. */
  public Optional<String> serviceUrl() throws IOException {
    return ServiceNotice.find(home).map(ServiceNotice::url);
  }

  /** Its health, alerts and counts, from its service if one runs. */
  public Status status() throws IOException, InterruptedException {
    checkVersion();
    Optional<String> url = serviceUrl();
    if (url.isPresent()) {
      return StatusClient.ask(url.get(), settings());
    }
    if (home.hasOwnBroker()
        && !settings().has(Property.CATALOG_URI)
        && !ServiceNotice.wasServed(home)) {
      // A monitor with a wrong --home must not hear that all is well.
      checkTables();
    }
    try (Observer observer = observer()) {
      return observer.look();
    }
  }

  /** Watches it while no service runs, as for the dashboard. The caller closes it. */
  public Observer observer() throws IOException {
    return ServiceLoop.bystander(home);
  }

  /** Runs DuckDB's SQL over the tables, by their bare names. */
  public QueryResult query(String sql) throws IOException, SQLException {
    QueryResult result = new QueryResult();
    query(sql, result.gathering());
    return result;
  }

  /** The same for a result of any size, row by row. */
  public void query(String sql, Query.Sink sink) throws IOException, SQLException {
    sql(sql).writeTo(sink);
  }

  /** The same with parameters, for one study, or in a binary format. */
  public SqlAction sql(String sql) {
    return new SqlAction(home, listener, sql);
  }

  /**
   * Chooses samples of the one recording that has some names: any of its study, subject, session
   * and own.
   */
  public SamplesAction samples(Map<Key, String> names) {
    return new SamplesAction(home, recordings(names));
  }

  /**
   * Gives each window that the live job makes of a study from now on, as the live topic's JSON,
   * until the taker throws.
   */
  public void live(String study, LiveReader reader) throws IOException {
    LiveWindows.follow(home, study, reader, listener);
  }

  /**
   * Loads a file of labels, targets or facts, whole or not at all.
   *
   * @param encoding null for Unicode
   * @param names the study, subject, session and recording of rows that have none
   */
  public List<Annotation> annotate(
      Path file,
      @Nullable Charset encoding,
      Map<String, String> names,
      Annotation.Replacing replacing)
      throws IOException {
    try (OpenLake tables = OpenLake.changeAndRemind(home, listener)) {
      Map<Long, Annotation.Occasion> occasions = new HashMap<>();
      List<Annotation> annotations =
          AnnotationFile.read(
              file,
              encoding,
              new Scope(
                  LocalDays.zoned(tables.lake(), StoredRecording.all(tables.lake()).values())),
              names,
              listener::warn,
              occasions);
      Annotation.load(
          tables.lake(),
          String.valueOf(file.getFileName()),
          AnnotationFile.digest(file),
          annotations,
          replacing,
          occasions);
      VisitNames.warnOfUnknown(tables.lake(), annotations, occasions, listener);
      CurrentOutcomes.keep(tables.lake(), listener);
      return annotations;
    }
  }

  /** Chooses recordings whose rows are to be derived anew. */
  public ReprocessAction reprocess() {
    return new ReprocessAction(home, listener);
  }

  /** Chooses recordings to be mended, by any of their study, subject, session and name. */
  public RecordingSelection recordings(Map<Key, String> names) {
    return new RecordingSelection(home, listener, names);
  }

  /**
   * Stores those of some inputs whose names are taken by other content or facts, in place of what
   * is there. The others are left to {@link #run(Inspection)}.
   */
  public Mending replace(Inspection inputs) {
    return new Mending(
        new MendRun(home, listener), new Replacements(inputs.surveys(), inputs.recipe()));
  }

  /** Its studies' plans. */
  public Studies studies() {
    return new Studies(home, listener, this);
  }

  /**
   * What withdrawing a subject would remove. It changes nothing.
   *
   * @param study empty if only one has a subject of that name
   */
  public Withdrawal planWithdrawal(String study, String subject) throws IOException {
    try (OpenLake tables = OpenLake.read(home)) {
      Set<Subject> known =
          StoredRecording.all(tables.lake()).keySet().stream()
              .map(Subject::of)
              .collect(Collectors.toCollection(HashSet::new));
      // They may have no recording yet, or none any more.
      for (LakeTable table :
          List.of(LakeTable.MENDED_NAMES, LakeTable.STUDY_SUBJECTS, LakeTable.BINDINGS)) {
        known.addAll(tables.lake().has(table) ? tables.lake().subjects(table) : Set.of());
      }
      Withdrawal.all(tables.lake()).forEach(withdrawal -> known.add(withdrawal.subject()));
      return SubjectErasure.plan(home, tables.lake(), Scope.subject(known, study, subject));
    } catch (IllegalArgumentException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /** Removes a subject from everything in the home, for good, and refuses their later frames. */
  public Withdrawal withdraw(Subject subject) throws IOException {
    return SubjectErasure.run(home, subject, listener);
  }

  /** The subjects who have been withdrawn. */
  public Set<Subject> withdrawn() throws IOException {
    return home.withdrawn();
  }

  /** Verifies, repairs and tidies what is stored. */
  public Maintenance maintenance() {
    return new Maintenance(home, listener);
  }

  /** Its outcomes for each day and visit. */
  public StudyOutcomes outcomes() {
    return new StudyOutcomes(home, listener);
  }

  /** Its datasets. */
  public Datasets datasets() {
    return new Datasets(home, listener);
  }

  /** Its templates. */
  public Templates templates() {
    return new Templates(home, listener);
  }

  /** Its models. */
  public Models models() {
    return new Models(home, listener);
  }

  /** The agents that may send to it. */
  public Agents agents() {
    return new Agents(home, listener);
  }

  /** Sends a study's live windows on as streams of Lab Streaming Layer, from [HOST][:PORT]. */
  public void liveAsLsl(String study, String address) throws IOException {
    try (LslRelay relay = new LslRelay(address, listener::say)) {
      live(study, relay);
    }
  }
}
