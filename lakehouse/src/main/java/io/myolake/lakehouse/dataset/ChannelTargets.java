package io.myolake.lakehouse.dataset;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.sql.Database;
import io.myolake.lakehouse.sql.Sql;
import io.myolake.schemas.internal.InputName;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Gives the table matched those of its targets that are channels of the same recordings. */
final class ChannelTargets {
  /**
   * As an annotated target, a sample counts if it lies in the window or in the second before its
   * end.
   */
  private static final String JOIN =
      """
      create or replace temp view myolake_frames as from frames semi join matched using (study, subject, session, recording);
      create or replace temp table matched as
      select m.* replace (map_concat(m.targets, map(%2$s, list_transform(%2$s, lambda name, i:
        case when v.time >= least(m.start_time, m.end_time - interval 1 second) then v.numbers[i] end))) as targets)
      from matched m asof left join (
        select study, subject, session, recording, time, time + to_microseconds(%4$d) as due, list_transform(s.places, lambda place: x.channels[place]) as numbers
        from myolake_samples(myolake_frames) x
        join (select *, list_transform(%3$s, lambda name: list_position(channels, name)) as places from streams) s using (study, subject, session, recording, stream)
        where stream = %1$s
      ) v on m.study = v.study and m.subject = v.subject and m.session = v.session and m.recording = v.recording and m.end_time > v.due
      """;

  private final Database database;

  /** All targets, with each stream's name replaced by those of its channels. */
  final List<String> names;

  private final Map<String, Channel> channels = new LinkedHashMap<>();

  private record Channel(String stream, String name) {
    String path() {
      return stream + "/" + name;
    }
  }

  /** Whether some of these targets may be channels. Only then are frames opened. */
  static boolean mayBe(Lake lake, List<String> targets) throws IOException {
    return !targets.isEmpty()
        && lake.rows(LakeTable.STREAMS).stream()
            .anyMatch(
                row ->
                    row.list("channels", String.class).stream()
                        .anyMatch(
                            name ->
                                !Collections.disjoint(
                                    targets,
                                    List.of(
                                        row.text("stream"),
                                        name,
                                        new Channel(row.text("stream"), name).path()))));
  }

  /** An annotation goes before a stream of its name, and that before a channel. */
  ChannelTargets(Database database, List<String> wanted) throws IOException, SQLException {
    this.database = database;
    List<String> annotated =
        wanted.isEmpty()
            ? List.of()
            : database.texts(
                "select distinct unnest(map_keys(targets) || map_keys(facts)) from matched order by 1");
    List<Channel> stored = new ArrayList<>();
    database.read(
        "select stream, name from (select stream, unnest(channels) as name, generate_subscripts(channels, 1) as place from streams semi join matched using (study, subject, session, recording)) group by all order by stream, min(place), name",
        row -> stored.add(new Channel(row.getString(1), row.getString(2))));
    Set<String> all = new LinkedHashSet<>();
    for (String target : wanted) {
      List<Channel> found =
          annotated.contains(target) ? List.of() : find(target, stored, annotated);
      if (found.isEmpty()) {
        all.add(target);
      }
      for (Channel channel : found) {
        String name = found.size() == 1 ? target : channel.path();
        all.add(name);
        channels.put(name, channel);
      }
    }
    names = List.copyOf(all);
  }

  private static List<Channel> find(String target, List<Channel> stored, List<String> annotated)
      throws IOException {
    List<Channel> found =
        stored.stream()
            .filter(channel -> channel.stream.equals(target) || channel.path().equals(target))
            .toList();
    List<Channel> named = stored.stream().filter(channel -> channel.name.equals(target)).toList();
    if (found.isEmpty() && named.size() != 1) {
      throw new IOException(
          named.isEmpty()
              ? Found.unknown(
                  "target",
                  target,
                  Stream.of(
                          annotated.stream(),
                          stored.stream().map(Channel::stream).distinct(),
                          stored.stream().map(Channel::path))
                      .flatMap(each -> each)
                      .toList(),
                  "the selection")
              : "Invalid target \""
                  + target
                  + "\": several streams have that channel. Choose from "
                  + Found.list(named.stream().map(Channel::path).toList()));
    }
    return found.isEmpty() ? named : found;
  }

  /** The names of a stream's channels that are targets. */
  List<String> of(String stream) {
    return channels.values().stream()
        .filter(channel -> channel.stream.equals(stream))
        .map(Channel::name)
        .toList();
  }

  void fill() throws IOException, SQLException {
    for (String stream : channels.values().stream().map(Channel::stream).distinct().toList()) {
      List<String> units =
          database.texts(
              "select distinct coalesce(unit, 'none') from streams semi join matched using (study, subject, session, recording) where stream = "
                  + Sql.literal(stream)
                  + " order by 1");
      if (units.size() > 1) {
        throw new IOException(
            "Cannot take targets from \""
                + stream
                + "\": its recordings have the units "
                + Found.list(units)
                + ". Choose with --where, or fix them with recording set");
      }
      List<String> own =
          channels.keySet().stream()
              .filter(name -> requireNonNull(channels.get(name)).stream.equals(stream))
              .toList();
      database.execute(
          JOIN.formatted(
              Sql.literal(stream), Sql.list(own), Sql.list(of(stream)), InputName.ROUNDING_MICROS));
    }
  }
}
