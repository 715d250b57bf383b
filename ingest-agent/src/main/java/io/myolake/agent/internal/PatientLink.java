package io.myolake.agent.internal;

import io.myolake.agent.link.Link;
import io.myolake.agent.link.Port;
import java.io.IOException;

/**
 * A simulated device's side of a port that it listens on. When its agent goes, it waits for the
 * next, and sends to nobody meanwhile.
 */
public final class PatientLink implements Link {
  /** A look for the next agent takes a moment, so it is not made for each packet. */
  private static final long LOOK_NANOS = 250_000_000;

  private final Port port;
  private final byte[] unread = new byte[ROOM];
  private Link link;
  private long looked = System.nanoTime();

  public PatientLink(Port port) throws IOException {
    this.port = port;
    link = port.open(0);
  }

  private void reopen() throws IOException {
    link.close();
    link = port.open(0);
  }

  @Override
  public int read(byte[] into, int from, int most) throws IOException {
    try {
      return link.read(into, from, most);
    } catch (IOException gone) {
      reopen();
      return 0;
    }
  }

  @Override
  public boolean hasBytes() throws IOException {
    return link.hasBytes();
  }

  @Override
  public boolean isConnected() {
    return link.isConnected();
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    if (!link.isConnected() && System.nanoTime() - looked > LOOK_NANOS) {
      read(unread, 0, unread.length);
      looked = System.nanoTime();
    }
    try {
      link.write(bytes);
    } catch (IOException gone) {
      reopen();
    }
  }

  @Override
  public void close() throws IOException {
    link.close();
  }
}
