package io.myolake.agent.device;

import io.myolake.agent.clock.Counter;
import io.myolake.agent.clock.Packet;
import io.myolake.agent.clock.StampCounter;
import io.myolake.agent.live.Feed;
import io.myolake.agent.live.Recorder;
import io.myolake.agent.live.Tap;
import io.myolake.agent.profile.Assignment;
import io.myolake.agent.profile.Converter;
import io.myolake.agent.profile.Profile;
import io.myolake.agent.profile.StreamProfile;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Modality;
import io.myolake.schemas.StreamInfo;
import io.myolake.settings.Numbers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Rows of numbers whose columns a profile names in its header, or else lists stream after stream.
 * All streams are stored at the rate of the rows, which is that of the fastest.
 */
final class ProfileRows {
  private static final Pattern COUNTER = Pattern.compile("(?i)counter|count|index|seq(uence)?");
  private static final Pattern TIME = Pattern.compile("(?i)time(stamp)?|millis|micros");

  final int width;
  final double rate;

  /** The columns that must hold numbers. */
  final BitSet used = new BitSet();

  private final Profile profile;
  private final Feed.Shape shape;
  private final int counter;
  private final int time;
  private final double tick;
  private final List<String> doubts = new ArrayList<>();
  private StampCounter stamps;
  private long unread;

  /** Throws IllegalArgumentException if the profile's header does not suit its streams. */
  ProfileRows(Profile profile) {
    this.profile = profile;
    List<StreamProfile> streams = profile.streams();
    List<String> header =
        profile.header().isEmpty()
            ? StreamInfo.numbered(
                streams.stream().mapToInt(stream -> stream.info().channels().size()).sum())
            : profile.header();
    width = header.size();
    rate = streams.stream().mapToDouble(stream -> stream.info().rate()).max().orElseThrow();
    Set<String> channels =
        streams.stream()
            .flatMap(
                stream ->
                    Stream.concat(stream.columns().stream(), stream.info().channels().stream()))
            .collect(Collectors.toSet());
    counter =
        IntStream.range(0, width)
            .filter(
                i -> COUNTER.matcher(header.get(i)).matches() && !channels.contains(header.get(i)))
            .findFirst()
            .orElse(-1);
    time =
        IntStream.range(0, width)
            .filter(i -> TIME.matcher(header.get(i)).matches())
            .findFirst()
            .orElse(-1);
    Duration stated = profile.tick();
    tick =
        stated != null
            ? Numbers.seconds(stated)
            : time >= 0 && header.get(time).equalsIgnoreCase("micros") ? 1e-6 : 1e-3;
    stamps = new StampCounter(tick, rate);
    List<Integer> free =
        IntStream.range(0, width).filter(i -> i != counter && i != time).boxed().toList();
    Assignment assignment =
        Assignment.of(
            new StreamInfo(
                "lines",
                Modality.OTHER,
                Layout.NONE,
                rate,
                null,
                free.stream().map(header::get).toList(),
                Map.of()),
            streams,
            doubts::add);
    List<Tap> taps = new ArrayList<>();
    assignment
        .channels()
        .forEach(
            (stream, own) ->
                taps.add(
                    new Tap(
                        Tap.of(stream, stream.info().name(), rate, 0).stream(),
                        stream.converter(),
                        own.stream().map(free::get).toList())));
    if (counter >= 0 && profile.cycle() == 0) {
      throw new IllegalArgumentException(
          "Missing cycle in the profile: say after how many lines its "
              + header.get(counter)
              + " repeats, such as 256 or 65536");
    }
    // Stamps that are coarser than the samples cannot count them.
    Counter counting =
        counter >= 0
            ? new Counter(profile.cycle(), false)
            : time >= 0 && tick * rate <= 1 ? StampCounter.COUNTER : Counter.NONE;
    shape =
        new Feed.Shape(
            taps, counting, assignment.excitation() < 0 ? -1 : free.get(assignment.excitation()));
    taps.forEach(tap -> tap.columns().forEach(used::set));
    IntStream.of(counter, time, shape.excitation())
        .filter(column -> column >= 0)
        .forEach(used::set);
    if (shape.excitation() < 0) {
      streams.forEach(stream -> stream.converter().lineAt(stream.converter().excitation()));
    }
  }

  /** The feed for a new connection. */
  Feed open(Recorder recorder) {
    doubts.forEach(doubt -> recorder.messages().warn("The profile's header: " + doubt));
    doubts.clear();
    recorder.device(profile.name());
    Feed feed = recorder.feed(shape);
    feed.interrupt();
    stamps = new StampCounter(tick, rate);
    unread = 0;
    return feed;
  }

  /** What is wrong with a row, or null. */
  @Nullable String fault(double[] row) {
    if ((counter >= 0 && !isWhole(row[counter])) || (time >= 0 && !(Math.abs(row[time]) < 1e18))) {
      return "its counter or time is no whole number";
    }
    for (Tap tap : shape.taps()) {
      Converter converter = tap.converter();
      for (int column : converter.bits() > 0 ? tap.columns() : List.<Integer>of()) {
        if (!Double.isNaN(row[column])
            && (!isWhole(row[column])
                || row[column] < converter.lowestCount()
                || row[column] > converter.highestCount())) {
          return "column " + (column + 1) + " is no count of " + converter.bits() + " bits";
        }
      }
      if (shape.excitation() >= 0
          && tap.stream().modality() == Modality.EIM
          && !(row[shape.excitation()] > 0
              && (converter.lines().containsKey(row[shape.excitation()])
                  || converter.lines().containsKey(Double.NaN)))) {
        return "the profile has no calibration for its excitation";
      }
    }
    return null;
  }

  private static boolean isWhole(double number) {
    return number == Math.rint(number) && Math.abs(number) < 1e18;
  }

  /** Notes a row that could not be read. Where nothing counts the rows, it takes one's place. */
  void damaged() {
    unread += shape.counter().equals(Counter.NONE) ? 1 : 0;
  }

  /** A row without a fault as a packet. */
  Packet packet(double[] row, double arrival, byte[] bytes) {
    double[][] rows = new double[(int) Math.min(unread, 100) + 1][];
    double[] missing = new double[unread == 0 ? 0 : width];
    Arrays.fill(missing, Double.NaN);
    Arrays.fill(rows, missing);
    rows[rows.length - 1] = row;
    unread = 0;
    long number =
        counter >= 0
            ? (long) row[counter]
            : shape.counter().equals(Counter.NONE) ? 0 : stamps.count(Math.round(row[time]));
    return new Packet(
        number, rows, arrival, time < 0 ? Double.NaN : row[time] * tick, Double.NaN, bytes);
  }
}
