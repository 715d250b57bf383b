package io.myolake.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.myolake.infra.RunningJob;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.dataset.Dataset;
import io.myolake.lakehouse.dataset.Draft;
import io.myolake.lakehouse.dataset.Selection;
import io.myolake.lakehouse.dataset.Windows;
import io.myolake.schemas.Frame;
import io.myolake.signal.recipe.Recipe;
import io.myolake.training.Registry;
import io.myolake.training.Settings;
import io.myolake.training.Trainer;
import io.myolake.training.Version;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Models in the live job, on the real broker and Flink. */
@Tag("slow")
@Timeout(240)
class PredictionJobTest {
  @TempDir Path folder;

  private static List<Frame> day(String subject, int day) throws IOException {
    return Days.of(subject, day, 0);
  }

  private static Version promote(Lake lake, String subject, int vote, double reject)
      throws Exception {
    Dataset dataset = Dataset.named(lake, "d");
    Registry registry = new Registry(lake);
    try (Windows windows = Windows.open(lake, dataset)) {
      Version version =
          new Trainer(
                  registry,
                  dataset,
                  new Settings(Settings.Kind.LDA, 1, 1, 1, 0, 1, 1, true, vote, reject),
                  windows,
                  warning -> {})
              .train(new Version.Line("s", subject, "m"), List.of())
              .version();
      registry.promote(version, "test");
      return version;
    }
  }

  @Test
  void aRunningJobTakesOnPromotionsVotesAcrossARestartAndTellsTheLiveTopic() throws Exception {
    try (Rig rig = new Rig(folder)) {
      rig.send(day("a", 1));
      RunningJob job = rig.start(2, Recipe.defaults());
      rig.drain(job);
      Version pooled;
      Version personal;
      try (Lake lake = Lake.open(rig.lake());
          Draft draft =
              Draft.of(
                  lake,
                  new Selection(
                      null, null, null, List.of("mav"), false, null, 0, List.of(), true, List.of()),
                  List.of(),
                  List.of())) {
        draft.save("d");
        pooled = promote(lake, null, 1, 0);
        personal = promote(lake, "a", 5, 0.999);
        rig.drain(job);
        List<Frame> second = day("a", 2);
        rig.send(day("b", 1));
        rig.send(second.subList(0, second.size() / 2));
        rig.drain(job);
        assertThat(job.failures()).isEmpty();
        job.stop();
        job = rig.start(1, Recipe.defaults());
        rig.send(second.subList(second.size() / 2, second.size()));
        rig.drain(job);
        new Registry(lake).rollBack(personal.line());
      }
      rig.drain(job);
      rig.send(day("a", 3));
      rig.drain(job);

      assertThat(
              rig.query(
                  "select subject, session, model, count(*) = any_value(windows), avg((raw_class = label)::int) > 0.7 from predictions join totals using (subject, session, stream) group by all order by all"))
          .containsExactly(
              "[a, day2, " + personal.model() + ", true, true]",
              "[a, day3, " + pooled.model() + ", true, true]",
              "[b, day1, " + pooled.model() + ", true, true]");
      assertThat(
              rig.query(
                  """
          select bool_and(rejected = (confidence < 0.999)), count(*) filter (rejected) > 0, count(*) filter (class is distinct from raw_class) > 0,
            bool_and(len(list_filter(votes, lambda v: v = coalesce(class, ''))) = list_max(list_transform(votes, lambda a: len(list_filter(votes, lambda b: a = b)))))
          from (select *, list(if(rejected, '', raw_class)) over (order by first_sample rows 4 preceding) as votes from predictions where session = 'day2')
          """))
          .containsExactly("[true, true, true, true]");
      assertLiveTopicHas(
          rig,
          Integer.parseInt(
              rig.query("select count(*) from predictions").get(0).replaceAll("\\D", "")));
    }
  }

  private static void assertLiveTopicHas(Rig rig, int count) {
    Map<String, Object> settings = new HashMap<>(rig.kafka());
    settings.put("auto.offset.reset", "earliest");
    List<String> messages = new ArrayList<>();
    try (var consumer =
        new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer())) {
      consumer.assign(
          consumer.partitionsFor("myolake.live.s").stream()
              .map(each -> new TopicPartition(each.topic(), each.partition()))
              .toList());
      await()
          .pollInSameThread()
          .atMost(Duration.ofMinutes(1))
          .until(
              () -> {
                consumer
                    .poll(Duration.ofMillis(100))
                    .forEach(record -> messages.add(record.value()));
                return messages.size() >= count;
              });
    }
    assertThat(messages)
        .hasSize(count)
        .allMatch(
            message -> message.startsWith("{\"version\":1,\"type\":\"window\",\"study\":\"s\","))
        .anyMatch(message -> message.contains("\"class\":\"fist\""));
  }
}
