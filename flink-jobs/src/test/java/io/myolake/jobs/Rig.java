package io.myolake.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import io.myolake.agent.kafka.FrameSender;
import io.myolake.infra.Backlog;
import io.myolake.infra.EmbeddedFlink;
import io.myolake.infra.EmbeddedKafka;
import io.myolake.infra.Launch;
import io.myolake.infra.RunningJob;
import io.myolake.infra.StateFolder;
import io.myolake.jobs.reprocess.ReprocessJob;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeAddress;
import io.myolake.lakehouse.sql.Query;
import io.myolake.schemas.Frame;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Topics;
import io.myolake.signal.recipe.Recipe;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** A real broker, a real Flink cluster and a lake in one folder. */
final class Rig implements Closeable {
  private final Path folder;
  private final EmbeddedKafka kafka;
  private final EmbeddedFlink flink;
  private final Backlog backlog;

  Rig(Path folder) throws IOException {
    this.folder = folder;
    kafka = EmbeddedKafka.start(folder.resolve("kafka"));
    flink = EmbeddedFlink.start(4, folder.resolve("scratch"));
    backlog = new Backlog(kafka.clientSettings());
  }

  Path lake() {
    return folder.resolve("lake");
  }

  Path state() {
    return folder.resolve("state");
  }

  void addStudy(String study) throws IOException {
    backlog.create(List.of(Topics.frames(study)), 4);
  }

  void send(List<Frame> frames) throws IOException {
    addStudy(frames.get(0).recording().id().study());
    try (FrameSender sender = new FrameSender(kafka.clientSettings())) {
      for (Frame frame : frames) {
        sender.send(frame);
      }
      sender.flush();
    }
  }

  void sendRaw(String study, String subject, long millis, byte[] bytes, Header... headers)
      throws Exception {
    addStudy(study);
    byte[] key = new RecordingId(study, subject, "1", "r").subjectKey().getBytes(UTF_8);
    try (var producer =
        new KafkaProducer<>(
            new HashMap<String, Object>(kafka.clientSettings()),
            new ByteArraySerializer(),
            new ByteArraySerializer())) {
      producer
          .send(
              new ProducerRecord<>(
                  Topics.frames(study), null, millis, key, bytes, List.of(headers)))
          .get();
    }
  }

  RunningJob start(int parallelism, Recipe recipe) throws IOException {
    return start(parallelism, recipe, null, 1, Map.of());
  }

  RunningJob start(
      int parallelism, Recipe recipe, String from, int generation, Map<String, String> options)
      throws IOException {
    LiveJob.prepare(address(), recipe);
    Wiring wiring =
        new Wiring(
            kafka.clientSettings(), Topics.cluster(backlog.cluster(), generation), address(), true);
    return flink.submit(
        new Launch(
            new LiveJob(wiring, recipe)::addTo,
            "",
            parallelism,
            new StateFolder(state()),
            wiring.cluster(),
            options,
            from,
            false));
  }

  LakeAddress address() {
    return LakeAddress.of(lake());
  }

  String cluster() throws IOException {
    return backlog.cluster();
  }

  void deleteTopic(String topic) throws Exception {
    try (Admin admin = admin()) {
      admin.deleteTopics(List.of(topic)).all().get();
      await().until(() -> !admin.listTopics().names().get().contains(topic));
    }
  }

  void trim() throws IOException {
    backlog.trim();
  }

  Admin admin() {
    return Admin.create(new HashMap<String, Object>(kafka()));
  }

  /** Makes a study whose messages keep the times that their sender gives them. */
  void addStudyWithSendersTimes(String study) throws Exception {
    try (Admin admin = admin()) {
      admin.createTopics(List.of(new NewTopic(Topics.frames(study), 4, (short) 1))).all().get();
    }
  }

  void drain(RunningJob job) throws IOException {
    job.drain(backlog, left -> {});
  }

  /** Starts the job, works through what has been sent, and stops it with a savepoint. */
  void run(int parallelism) throws IOException {
    RunningJob job = start(parallelism, Recipe.defaults());
    drain(job);
    job.stop();
  }

  void run(ReprocessJob job) throws IOException {
    flink.run(job::addTo, 2, ReprocessJob.DONE, done -> {});
  }

  Map<String, String> kafka() {
    return kafka.clientSettings();
  }

  List<String> query(String sql) throws Exception {
    List<String> rows = new ArrayList<>();
    try (Lake lake = Lake.open(lake())) {
      Query.run(lake, sql, values -> rows.add(values.toString()));
    }
    return rows;
  }

  @Override
  public void close() throws IOException {
    backlog.close();
    flink.close();
    kafka.close();
  }
}
