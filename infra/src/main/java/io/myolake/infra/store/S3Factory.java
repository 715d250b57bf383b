package io.myolake.infra.store;

import java.net.URI;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.FileSystemFactory;

/** Found by Flink for the scheme s3. It takes the options of Flink's own plug-ins. */
public final class S3Factory implements FileSystemFactory {
  private Map<String, String> options = Map.of();

  @Override
  public String getScheme() {
    return "s3";
  }

  @Override
  public void configure(Configuration settings) {
    options = settings.toMap();
  }

  @Override
  public FileSystem create(URI location) {
    return S3FileSystem.connect(location.getAuthority(), options);
  }
}
