package io.myolake.agent.internal.lsl;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.agent.clock.Counter;
import io.myolake.agent.clock.Packet;
import io.myolake.agent.device.Driver;
import io.myolake.agent.format.Channel;
import io.myolake.agent.internal.ChannelKinds;
import io.myolake.agent.internal.XmlHeader;
import io.myolake.agent.link.Link;
import io.myolake.agent.link.Port;
import io.myolake.agent.live.Feed;
import io.myolake.agent.live.Recorder;
import io.myolake.agent.live.Tap;
import io.myolake.agent.profile.Converter;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Limits;
import io.myolake.schemas.Modality;
import io.myolake.schemas.StreamInfo;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/**
 * Records the chosen streams for as long as they are there, and again when they come back. One
 * thread looks for them and one reads each. They hand their work to the recorder's thread.
 */
final class LslDriver implements Driver {
  private static final int LOOK_MILLIS = 750;
  private static final int MOST_WAITING = 256;
  private static final int MOST_SAID = 100;

  private final List<InetSocketAddress> hosts;
  private final List<String> wanted;
  private final String markerKind;
  private final BlockingQueue<Runnable> work = new ArrayBlockingQueue<>(MOST_WAITING);

  /** By the stream's key. */
  private final Map<String, LslInlet> inlets = new ConcurrentHashMap<>();

  /** From each name of a recording's stream to what has it, so that it keeps it. */
  private final Map<String, String> owners = new HashMap<>();

  private final Set<String> said = new HashSet<>();

  LslDriver(List<InetSocketAddress> hosts, List<String> wanted, String markerKind) {
    this.hosts = hosts;
    this.wanted = wanted;
    this.markerKind = markerKind;
  }

  @Override
  public void run(Port port, Recorder recorder) throws IOException {
    recorder.device("lsl");
    ExecutorService threads =
        Executors.newCachedThreadPool(
            task -> {
              Thread thread = new Thread(task, "lsl");
              thread.setDaemon(true);
              return thread;
            });
    try {
      threads.execute(() -> look(recorder, threads));
      while (!recorder.isStopped()) {
        Runnable next = work.poll(Link.WAIT, TimeUnit.MILLISECONDS);
        if (next != null) {
          next.run();
        }
        recorder.tick();
      }
      for (int left = work.size(); left > 0; left--) {
        work.remove().run();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      threads.shutdownNow();
      for (LslInlet inlet : inlets.values()) {
        inlet.close();
      }
    }
    throw new InterruptedIOException("the agent is stopping");
  }

  /** Waits while the recorder is behind. */
  private void hand(Runnable task) {
    try {
      work.put(task);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void warnOnce(Recorder recorder, String text) {
    if (said.size() < MOST_SAID && said.add(text) && !recorder.isStopped()) {
      recorder.messages().warn(text);
    }
  }

  private void look(Recorder recorder, ExecutorService threads) {
    try {
      while (true) {
        try {
          connect(LslStream.find(hosts), recorder, threads);
        } catch (IOException e) {
          hand(() -> warnOnce(recorder, "Cannot look for LSL streams: " + e.getMessage()));
        }
        Thread.sleep(LOOK_MILLIS);
      }
    } catch (InterruptedException | RejectedExecutionException e) {
      // The recorder has stopped.
    }
  }

  private void connect(List<LslStream> found, Recorder recorder, ExecutorService threads)
      throws IOException {
    List<LslStream> chosen =
        found.stream()
            .filter(
                stream ->
                    wanted.stream()
                        .anyMatch(
                            word ->
                                word.equalsIgnoreCase(stream.name())
                                    || word.equalsIgnoreCase(stream.type())))
            .toList();
    if (chosen.stream().allMatch(LslStream::isMarkers)
        && inlets.values().stream().allMatch(inlet -> inlet.stream.isMarkers())) {
      hand(
          () ->
              warnOnce(
                  recorder,
                  "Waiting for an LSL signal with the name or type "
                      + String.join(" or ", wanted)
                      + ". "
                      + (found.isEmpty()
                          ? "No stream answers"
                          : "Choose with --streams from " + found)));
    }
    Set<String> answering = found.stream().map(LslStream::uid).collect(Collectors.toSet());
    for (LslStream stream : chosen) {
      LslInlet known = inlets.get(stream.key());
      if (known == null) {
        LslInlet inlet = new LslInlet(stream, recorder::now);
        inlets.put(stream.key(), inlet);
        threads.execute(() -> read(inlet, recorder));
      } else if (!answering.contains(known.stream.uid())) {
        // Its computer has started again, without ending the old connection.
        known.close();
      } else if (!known.stream.uid().equals(stream.uid())) {
        hand(
            () ->
                warnOnce(
                    recorder,
                    "Two LSL streams have the name \""
                        + stream.name()
                        + "\" and the same source_id, so only one is recorded"));
      }
    }
  }

  private void read(LslInlet inlet, Recorder recorder) {
    LslStream stream = inlet.stream;
    try (inlet) {
      if (!stream.isMarkers() && !(stream.rate() > 0 && stream.rate() <= Limits.RATE)) {
        throw new IOException("it states no rate");
      }
      Element info = inlet.describe();
      inlet.open();
      Taker taker = new Taker(stream, recorder);
      hand(() -> taker.begin(info));
      inlet.read(chunk -> hand(() -> taker.take(chunk)));
    } catch (IOException e) {
      hand(
          () ->
              warnOnce(
                  recorder,
                  "Cannot read the LSL stream \""
                      + stream.name()
                      + "\": "
                      + e.getMessage()
                      + ". Trying again until it answers"));
    } finally {
      inlets.remove(stream.key());
    }
  }

  /** Gives one connection's chunks to the recorder. */
  private final class Taker {
    private final LslStream stream;
    private final Recorder recorder;
    private @Nullable Feed feed;

    Taker(LslStream stream, Recorder recorder) {
      this.stream = stream;
      this.recorder = recorder;
    }

    void begin(Element info) {
      said.removeIf(text -> text.startsWith("Cannot read the LSL stream \"" + stream.name()));
      recorder.messages().say("Reading " + stream);
      try {
        if (!stream.isMarkers()) {
          feed = recorder.feed(new Feed.Shape(taps(info), Counter.NONE, -1));
          feed.interrupt();
        }
      } catch (IllegalArgumentException e) {
        warnOnce(
            recorder, "Cannot record the LSL stream \"" + stream.name() + "\": " + e.getMessage());
      }
    }

    /** A stream for each modality and unit. What says nothing of itself is EMG. */
    private List<Tap> taps(Element info) {
      Map<String, List<Channel>> kinds =
          ChannelKinds.withoutEeg(XmlHeader.channels(info, stream.channels(), stream.rate(), ""))
              .stream()
              .collect(
                  Collectors.groupingBy(
                      channel -> modality(channel) + "\n" + ChannelKinds.unit(channel.unit()),
                      LinkedHashMap::new,
                      Collectors.toList()));
      List<Tap> taps = new ArrayList<>();
      kinds.forEach(
          (kind, channels) -> {
            Channel first = channels.get(0);
            String owner = stream.key() + "\n" + kind;
            String name = modality(first).toString();
            for (int copy = 2; !owners.computeIfAbsent(name, free -> owner).equals(owner); copy++) {
              name = modality(first) + "-" + copy;
            }
            List<String> names =
                channels.stream()
                    .map(
                        channel ->
                            channel.name().isEmpty()
                                ? "ch" + (channel.index() + 1)
                                : channel.name())
                    .toList();
            taps.add(
                new Tap(
                    new StreamInfo(
                        name,
                        modality(first),
                        Layout.NONE,
                        stream.rate(),
                        first.unit().isEmpty() ? null : first.unit(),
                        names,
                        Map.of("lsl_name", stream.name())),
                    Converter.NONE,
                    channels.stream().map(Channel::index).toList()));
          });
      return taps;
    }

    private static Modality modality(Channel channel) {
      return Objects.requireNonNullElse(channel.modality(), Modality.EMG);
    }

    void take(LslInlet.Chunk chunk) {
      if (feed != null) {
        // Its stamp stands in for its arrival, so that times and gaps are the outlet's own.
        feed.offer(Packet.of(0, chunk.rows().toArray(double[][]::new), chunk.time(), new byte[0]));
      } else if (!chunk.marker().isEmpty()) {
        try {
          recorder.mark(markerKind, chunk.marker(), chunk.time());
        } catch (IllegalArgumentException e) {
          recorder.reject(
              "a marker of " + stream.name() + " cannot be kept: " + e.getMessage(),
              chunk.marker().getBytes(UTF_8));
        }
      }
    }
  }
}
