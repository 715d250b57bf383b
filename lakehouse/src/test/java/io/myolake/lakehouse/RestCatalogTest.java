package io.myolake.lakehouse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.lakehouse.sql.Query;
import io.myolake.lakehouse.upkeep.Upkeep;
import io.myolake.lakehouse.write.Commit;
import io.myolake.lakehouse.write.LakeWriter;
import io.myolake.lakehouse.write.Origin;
import io.myolake.lakehouse.write.Progress;
import io.myolake.lakehouse.write.Recipes;
import io.myolake.schemas.Reject;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class RestCatalogTest {
  @TempDir Path folder;

  private static Commit reject(Lake lake, long offset) {
    LakeWriter writer = new LakeWriter(lake, 1 << 20);
    writer
        .from(new Origin("log", offset, Instant.EPOCH))
        .reject("s", "a", new Reject("at " + offset, "why", ByteBuffer.allocate(1)));
    return writer.prepare();
  }

  @Test
  void eachCommitArrivesOnceEvenIfItsAnswerIsLost() throws Exception {
    try (RestCatalog catalog = new RestCatalog(folder.resolve("server"))) {
      LakeAddress address =
          LakeAddress.of(
              folder.resolve("home"), Map.of("uri", catalog.uri(), "token", RestCatalog.TOKEN));
      assertThat(Lake.existsIn(address)).isFalse();
      try (Lake lake = Lake.create(address)) {
        reject(lake, 0).publish(lake);
        catalog.loseAnswer.set(true);
        Commit second = reject(lake, 1);
        second.publish(lake);
        second.publish(lake);
        reject(lake, 2).publish(lake);
        catalog.loseAnswer.set(true);
        assertThat(Upkeep.run(lake, Duration.ZERO, Duration.ofSeconds(10))).isTrue();
        assertThat(catalog.loseAnswer).isFalse();
        catalog.loseAnswer.set(true);
        Recipes.add(lake, "r1", "{}");
        assertThat(lake.rows(LakeTable.RECIPES)).hasSize(1);
      }

      try (Lake lake = Lake.open(address)) {
        List<Object> places = new ArrayList<>();
        Query.run(lake, "select place from rejects order by all", places::addAll);
        assertThat(places).containsExactly("at 0", "at 1", "at 2");
        assertThat(Progress.of(lake).of("log")).isEqualTo(3);
      }
      assertThat(address.toString()).isEqualTo(catalog.uri());
      assertThatThrownBy(
              () ->
                  Lake.open(
                      LakeAddress.of(folder, Map.of("uri", catalog.uri(), "token", "another"))))
          .hasMessage("Cannot open the catalog " + catalog.uri() + ": Not authorized: wrong token");
    }
  }
}
