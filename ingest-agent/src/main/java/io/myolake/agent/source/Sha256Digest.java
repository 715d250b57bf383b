package io.myolake.agent.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.jspecify.annotations.Nullable;

/** SHA-256 over numbers and texts. */
final class Sha256Digest {
  private final MessageDigest sha;
  private final ByteBuffer pending = ByteBuffer.allocate(4096);

  Sha256Digest() {
    try {
      sha = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java has SHA-256", e);
    }
  }

  Sha256Digest add(long number) {
    if (!pending.hasRemaining()) {
      flush();
    }
    pending.putLong(number);
    return this;
  }

  Sha256Digest add(@Nullable String text) {
    return text == null ? add(-1) : add(ByteBuffer.wrap(text.getBytes(UTF_8)));
  }

  Sha256Digest add(ByteBuffer bytes) {
    add(bytes.remaining());
    flush();
    sha.update(bytes);
    return this;
  }

  ByteBuffer finish() {
    flush();
    return ByteBuffer.wrap(sha.digest());
  }

  private void flush() {
    sha.update(pending.flip());
    pending.clear();
  }
}
