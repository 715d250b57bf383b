package io.myolake.agent.internal.array;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Cursor;
import io.myolake.agent.format.Opening;
import io.myolake.schemas.Limits;
import io.myolake.schemas.Reject;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Samples of one type at a place in a file.
 *
 * @param byChannel whether each channel's samples stand together, and not each instant's
 */
record SampleArray(
    Path path, long start, NumberType type, int channels, long samples, boolean byChannel) {
  private static final int PAGE_BYTES = 1 << 18;

  /**
   * Contents that read it, without channels yet. What is cut short or left over is rejected.
   *
   * @param stated how many samples its header promises; -1 for as many as there are
   */
  static Contents contents(
      Opening file,
      Path path,
      long start,
      NumberType type,
      long channels,
      long stated,
      boolean byChannel)
      throws IOException {
    if (channels < 1 || channels > Limits.CHANNELS) {
      throw file.invalid("it has " + channels + " channels, and must have 1 to " + Limits.CHANNELS);
    }
    long size = Math.max(0, Files.size(path) - start);
    long held = size / (channels * type.bytes());
    if (byChannel
        && channels > 1
        && (stated < 0 ? size % (channels * type.bytes()) != 0 : held < stated)) {
      throw file.invalid("it is cut short, and its channels stand one after another");
    }
    Contents contents =
        new Contents(
            new SampleArray(
                    path,
                    start,
                    type,
                    (int) channels,
                    stated < 0 ? held : Math.min(held, stated),
                    byChannel)
                ::open);
    long end = held * channels * type.bytes();
    if (stated < 0 ? end < size : held < stated) {
      try (FileChannel in = FileChannel.open(path)) {
        contents.reject(
            new Reject(
                file.place() + ", byte " + (start + end),
                "it is cut short after " + held + " whole instants",
                read(in, start + end, (int) (size - end))));
      }
    }
    return contents;
  }

  private static ByteBuffer read(FileChannel in, long from, int count) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(count);
    while (bytes.hasRemaining()) {
      if (in.read(bytes, from + bytes.position()) < 0) {
        throw new EOFException();
      }
    }
    return bytes.flip();
  }

  private Cursor open(List<Channel> wanted) throws IOException {
    FileChannel in = FileChannel.open(path);
    int size = type.bytes();
    int length = Math.max(64, PAGE_BYTES / (channels * size));
    int[] places = wanted.stream().mapToInt(Channel::index).toArray();
    ByteBuffer[] pages = new ByteBuffer[places.length];
    return new Cursor() {
      private long sample;

      @Override
      public boolean next(Row row) throws IOException {
        if (sample == samples) {
          return false;
        }
        int inPage = (int) (sample % length);
        int count = (int) Math.min(length, samples - sample);
        for (int i = 0; i < places.length; i++) {
          if (inPage == 0) {
            pages[i] =
                byChannel
                    ? read(in, start + (places[i] * samples + sample) * size, count * size)
                    : i > 0
                        ? pages[0]
                        : read(in, start + sample * channels * size, count * channels * size);
          }
          row.values[i] =
              type.at(pages[i], size * (byChannel ? inPage : inPage * channels + places[i]));
        }
        sample++;
        return true;
      }

      @Override
      public void close() throws IOException {
        in.close();
      }
    };
  }

  /** Adds so many channels without names. */
  static Contents numbered(Contents contents, long channels, double rate) {
    IntStream.range(0, (int) channels).forEach(i -> contents.add(Channel.of(i, "", rate, "")));
    return contents;
  }
}
