package io.myolake.runtime.internal.status;

import io.myolake.dashboard.Status;
import io.myolake.settings.Property;
import io.myolake.settings.Settings;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;

/** Asks a running service for its status. */
public final class StatusClient {
  private StatusClient() {}

  public static Status ask(String url, Settings settings) throws IOException, InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url + "/status")).timeout(Duration.ofSeconds(30));
    if (settings.has(Property.HTTP_TOKEN)) {
      request.header("Authorization", "Bearer " + settings.text(Property.HTTP_TOKEN));
    }
    HttpResponse<String> answer;
    try {
      answer =
          HttpClient.newBuilder()
              .proxy(HttpClient.Builder.NO_PROXY)
              .version(HttpClient.Version.HTTP_1_1)
              .build()
              .send(request.build(), HttpResponse.BodyHandlers.ofString());
    } catch (IOException e) {
      throw new IOException("Cannot ask up at " + url + ": " + StatusText.cause(e), e);
    }
    if (answer.statusCode() != HttpURLConnection.HTTP_OK) {
      throw new IOException("Cannot ask up at " + url + ": " + answer.body().strip());
    }
    return StatusText.JSON.readValue(answer.body(), Status.class);
  }
}
