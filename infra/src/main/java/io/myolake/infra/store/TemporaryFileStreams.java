package io.myolake.infra.store;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.function.Supplier;
import org.apache.flink.core.fs.FSDataInputStream;
import org.apache.flink.core.fs.FSDataOutputStream;

/** Streams over a temporary file, which an object passes through whole. */
final class TemporaryFileStreams {
  private TemporaryFileStreams() {}

  /** On Unix it has no name from the start, so not even a killed process leaves it behind. */
  static FileChannel open() throws IOException {
    return FileChannel.open(
        Files.createTempFile("myolake-s3", ""),
        StandardOpenOption.READ,
        StandardOpenOption.WRITE,
        StandardOpenOption.DELETE_ON_CLOSE);
  }

  static final class Input extends FSDataInputStream {
    private final FileChannel file;
    private InputStream in;
    private long position;

    Input(FileChannel file) {
      this.file = file;
      in = new BufferedInputStream(Channels.newInputStream(file));
    }

    @Override
    public void seek(long to) throws IOException {
      position = to;
      in = new BufferedInputStream(Channels.newInputStream(file.position(to)));
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public int read() throws IOException {
      int read = in.read();
      position += read < 0 ? 0 : 1;
      return read;
    }

    @Override
    public int read(byte[] bytes, int from, int count) throws IOException {
      int read = in.read(bytes, from, count);
      position += Math.max(0, read);
      return read;
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }

  /** Takes what has been written. It may ask for the content several times. */
  interface Upload {
    void send(Supplier<InputStream> content, long length) throws IOException;
  }

  static final class Output extends FSDataOutputStream {
    private final FileChannel file;
    private final OutputStream out;
    private final Upload upload;
    private long position;

    Output(Upload upload) throws IOException {
      this.upload = upload;
      file = open();
      out = new BufferedOutputStream(Channels.newOutputStream(file), 1 << 16);
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public void write(int b) throws IOException {
      out.write(b);
      position++;
    }

    @Override
    public void write(byte[] bytes, int from, int count) throws IOException {
      out.write(bytes, from, count);
      position += count;
    }

    @Override
    public void flush() throws IOException {
      out.flush();
    }

    @Override
    public void sync() throws IOException {
      out.flush();
    }

    @Override
    public void close() throws IOException {
      if (file.isOpen()) {
        try (file) {
          out.flush();
          upload.send(this::content, position);
        }
      }
    }

    private InputStream content() {
      try {
        return new FilterInputStream(Channels.newInputStream(file.position(0))) {
          @Override
          public void close() {
            // The file stays open for another try.
          }
        };
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
