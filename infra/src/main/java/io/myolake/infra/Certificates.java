package io.myolake.infra;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.infra.internal.Folders;
import io.myolake.infra.internal.Futures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;

/** The certificate of a broker that signs its own. The JDK makes one only through its keytool. */
final class Certificates {
  private static final String ALIAS = "broker";

  private Certificates() {}

  /** Its key and certificate as PEM: the same for as long as the folder and the host are. */
  static String selfSigned(Path folder, String host) throws IOException {
    String name = host.replaceAll("[\\[\\]]", "");
    Path file = Files.createDirectories(folder).resolve(name.replace(':', '-') + ".pem");
    if (!Files.exists(file)) {
      Path scratch = Files.createTempDirectory("myolake-key");
      try {
        Secrets.write(file, make(scratch.resolve("store.p12"), name));
      } catch (GeneralSecurityException e) {
        throw Futures.failure("make the broker's certificate", e);
      } finally {
        Folders.delete(scratch);
      }
    }
    return Files.readString(file);
  }

  private static String make(Path store, String host) throws IOException, GeneralSecurityException {
    String password = Secrets.next();
    ProcessBuilder keytool =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
            "-genkeypair",
            "-alias",
            ALIAS,
            "-keyalg",
            "EC",
            "-groupname",
            "secp256r1",
            "-dname",
            "CN=Myolake broker",
            "-ext",
            "san=" + (host.matches("[\\d.]+|.*:.*") ? "ip:" : "dns:") + host,
            "-startdate",
            "-1d",
            "-validity",
            "7300",
            "-storetype",
            "PKCS12",
            "-keystore",
            store.toString(),
            "-storepass:env",
            "STORE_PASSWORD");
    keytool.environment().put("STORE_PASSWORD", password);
    Process process = keytool.redirectErrorStream(true).start();
    String said = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (Futures.await(process.onExit(), "make the broker's certificate").exitValue() != 0) {
      throw new IOException("Cannot make a certificate for " + host + ": " + said.strip());
    }
    KeyStore keys = KeyStore.getInstance(store.toFile(), password.toCharArray());
    return block("PRIVATE KEY", keys.getKey(ALIAS, password.toCharArray()).getEncoded())
        + block("CERTIFICATE", keys.getCertificate(ALIAS).getEncoded());
  }

  private static String block(String kind, byte[] bytes) {
    return "-----BEGIN "
        + kind
        + "-----\n"
        + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(bytes)
        + "\n-----END "
        + kind
        + "-----\n";
  }
}
