package io.myolake.lakehouse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.expressions.Expressions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The files of all but one subject's day are gone, so a query that opens another fails. */
class PruningTest {
  private static final String DAY =
      "subject = 'b' and start_time >= '2026-03-04' and start_time < date '2026-03-04' + 1";

  @TempDir static Path folder;
  private static Sample whole;
  private static Sample holed;

  @BeforeAll
  static void fill() throws Exception {
    whole = new Sample(Lake.create(folder.resolve("whole")));
    holed = new Sample(Lake.create(folder.resolve("holed")));
    for (Sample sample : List.of(whole, holed)) {
      sample.add("a", "1", 3);
      sample.add("b", "1", 0);
      sample.add("b", "2", 3);
    }
    for (DataFile file :
        holed.lake.plan(
            LakeTable.FEATURES,
            Expressions.or(Expressions.equal("subject", "a"), Expressions.equal("session", "1")))) {
      Files.delete(Lake.path(holed.lake.table(LakeTable.FEATURES), file).orElseThrow());
    }
  }

  @AfterAll
  static void close() {
    whole.lake.close();
    holed.lake.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "select count(mav) from features where " + DAY,
        "select count(mav) from current_features where " + DAY + ";",
        "select count(mav) from features where subject in ('b', 'c') and start_time::date = '2026-03-04'",
        "select count(mav) from features where session = '2' and start_time < now()",
        "select count(*) from (from features where session = '2' order by first_sample limit 99)"
      })
  void aQueryOpensOnlyTheFilesThatItsFiltersAllow(String sql) throws Exception {
    assertThat(holed.query(sql)).containsExactly("[80]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "select count(*) from features where subject = 'a' or session = '1'",
        "select count(emg_mav) from aligned where " + DAY,
        "select count(mav) from annotated where " + DAY,
        "select count(*) from features where not (" + DAY + ")",
        "select count(*) from features where subject collate nocase = 'A'",
        "select count(*) from features where subject > 'a' and start_time < 'infinity'",
        "select count(*) from features where position is null and mav[1] < 'nan'::float",
        "select (select count(*) from features) - count(*) from features where " + DAY,
        "select count(*) from features a join features b using (first_sample) where a.subject = 'a' and b.session = '1'",
        "select count(*) from recordings r left join features f on f.subject = r.subject and f.session = '2'",
        "with f as (from features) select count(*) from f where subject = 'a' union all select count(*) from f where session = '2' order by 1",
        "select max(n) from (select subject, count(*) over () as n from features) where subject = 'a'",
        "select count(*) from (from features order by subject desc limit 170) where subject = 'a'",
        "select count(*) from features where subject = (select max(subject) from recordings)",
        "select count(*) from features where start_time between '2026-03-01 10:00:00' and '2026-03-04 10:00:00'"
      })
  void itsAnswerIsThatOfAllFiles(String sql) throws Exception {
    // Two statements are never pruned.
    assertThat(whole.query(sql)).isEqualTo(whole.query("select 1; " + sql)).doesNotContain("[0]");
  }

  @Test
  void aStatementBeforeTheQueryCanChangeItsMeaning() throws Exception {
    assertThat(
            whole.query(
                "set timezone = 'Pacific/Kiritimati'; select count(*) from features where start_time >= '2026-03-05'"))
        .containsExactly("[160]");
    assertThatThrownBy(() -> whole.query("select nothing from features"))
        .hasMessageContaining("\"nothing\" not found");
  }
}
