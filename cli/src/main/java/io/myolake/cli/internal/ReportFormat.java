package io.myolake.cli.internal;

import picocli.CommandLine.Option;

/** The flag that chooses between words for people and one JSON object for programs. */
public final class ReportFormat {
  enum Form {
    TEXT,
    JSON
  }

  @Option(names = "--format", paramLabel = "text|json", description = "Default: text.")
  Form form = Form.TEXT;

  public boolean isJson() {
    return form == Form.JSON;
  }
}
