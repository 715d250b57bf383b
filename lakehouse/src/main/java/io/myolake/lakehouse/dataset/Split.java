package io.myolake.lakehouse.dataset;

import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.sql.Database;
import io.myolake.lakehouse.sql.Sql;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;

/**
 * Which windows are held out for testing.
 *
 * @param test the subjects, sessions or repetitions that are held out, or the time from which all
 *     is; empty to go by the share
 * @param share of the subjects, or else the last of each subject's sessions, repetitions of each
 *     label, or windows
 * @param seed chooses the subjects
 */
public record Split(By by, List<String> test, double share, long seed) {
  /** What is kept together on one side. */
  public enum By {
    /** The first of session, repetition and time of which each subject has two. */
    AUTO,
    SUBJECT,
    SESSION,
    REPETITION,
    TIME,
    NONE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * The last of some things, but never all of them: SQL that is given a thing's rank, and has the
   * share.
   */
  static String last(String rank, String partition, double share) {
    return "%1$s > greatest(1, max(%1$s) over (%2$s) - greatest(1, round(%3$s * max(%1$s) over (%2$s))))"
        .formatted(rank, partition, share);
  }

  /** Sets the column split of the table chosen, and says in words how. */
  String apply(Database database) throws IOException, SQLException {
    if (by == By.AUTO) {
      By found =
          database.count(
                      "select min(n) from (select count(distinct session) as n from chosen group by subject)")
                  > 1
              ? By.SESSION
              : database.count(
                          "select min(n) from (select count(distinct repetition) as n from chosen group by subject, session, label)")
                      > 1
                  ? By.REPETITION
                  : By.TIME;
      return new Split(found, test, share, seed).apply(database);
    }
    if (by == By.NONE) {
      return "none";
    }
    String percent = Math.round(100 * share) + " %";
    String words;
    if (by == By.TIME && !test.isEmpty()) {
      mark(database, "0", "start_time >= " + Sql.literal(test.get(0)) + "::timestamptz");
      words = "from " + test.get(0);
    } else if (!test.isEmpty()) {
      Found.require(
          by.toString(),
          test,
          database.texts(
              "select distinct %1$s::varchar from chosen order by length(%1$s::varchar), 1"
                  .formatted(by)),
          "the selection");
      mark(database, "0", "list_contains(" + Sql.list(test) + ", " + by + "::varchar)");
      words = String.join(", ", test);
    } else if (by == By.SUBJECT) {
      mark(
          database,
          "dense_rank() over (order by md5(" + seed + " || ':' || subject))",
          last("place", "", share));
      words = percent + " of the subjects, by seed " + seed;
    } else {
      String group =
          by == By.REPETITION ? "partition by subject, session, label" : "partition by subject";
      String order =
          by == By.SESSION
              ? "session_number"
              : by == By.REPETITION ? "repetition" : "start_time, session, recording, first_sample";
      mark(
          database,
          "dense_rank() over (" + group + " order by " + order + ")",
          last("place", group, share));
      words =
          "the last "
              + percent
              + " of each "
              + (by == By.SESSION
                  ? "subject's sessions"
                  : by == By.REPETITION ? "label's repetitions in a session" : "subject's windows");
    }
    List<String> sides =
        database.texts("select distinct split from chosen where split != 'overlap'");
    if (sides.size() < 2) {
      throw new IOException(
          "Cannot split by "
              + by
              + ": it leaves nothing to "
              + (sides.contains("test") ? "train" : "test")
              + " on. The selection has "
              + database
                  .texts(
                      "select format('{} subjects, {} sessions and up to {} repetitions, from {} to {}', count(distinct subject), count(distinct (subject, session)), max(repetition), min(start_time), max(start_time)) from chosen")
                  .get(0));
    }
    return "by " + by + "; test is " + words;
  }

  /**
   * Holds out the windows that meet a condition on their place, and sets those aside that share
   * samples with one.
   */
  static void mark(Database database, String place, String condition) throws SQLException {
    database.execute(
        """
        create or replace temp table chosen as
        select * exclude (place, held) replace (case when held then 'test'
          when max(first_sample + samples) filter (held) over (own rows between unbounded preceding and current row) > first_sample
            or min(first_sample) filter (held) over (own rows between current row and unbounded following) < first_sample + samples
          then 'overlap' else 'train' end as split)
        from (select *, %s as held from (select *, %s as place from chosen))
        window own as (partition by subject, session, recording order by first_sample)
        """
            .formatted(condition, place));
  }
}
