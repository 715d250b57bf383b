package io.myolake.dashboard;

/** A request that cannot be answered, with words for whoever made it. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Without the advice, which is for a page. */
  final String reason;

  private Refusal(String reason, String advice) {
    super(reason + advice);
    this.reason = reason;
  }

  static Refusal invalid(String message) {
    return new Refusal(message, "");
  }

  static Refusal unknown(Object what) {
    return new Refusal(
        "Cannot find " + what,
        ". Choose from the Study page: new data is there after its first commit");
  }

  static Refusal noData() {
    return new Refusal(
        "There are no recordings yet. Store some with myolake run, myolake agent or myolake demo",
        "");
  }
}
