package io.myolake.cli.ingest;

import io.myolake.infra.BrokerSetup;
import io.myolake.lakehouse.LakeAddress;
import io.myolake.lakehouse.Subject;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;

/**
 * The folder with everything that Myolake keeps.
 *
 * @deprecated use {@link io.myolake.runtime.StudyHome}
 */
@Deprecated
public record Home(Path folder, Settings settings) {
  HomeFolder own() {
    return new HomeFolder(folder, settings);
  }

  public LakeAddress lake() {
    return own().lake();
  }

  public boolean hasOwnBroker() {
    return own().hasOwnBroker();
  }

  public BrokerSetup brokerSetup() throws IOException {
    return own().brokerSetup();
  }

  public Map<String, String> recipes() throws IOException {
    return own().recipes();
  }

  public Set<Subject> withdrawn() throws IOException {
    return own().withdrawn();
  }

  public void checkVersion() throws IOException {
    own().checkVersion();
  }
}
