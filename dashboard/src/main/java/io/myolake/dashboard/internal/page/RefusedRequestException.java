package io.myolake.dashboard.internal.page;

/** A request that cannot be answered, with words for whoever made it. */
public final class RefusedRequestException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Without the advice, which is for a page. */
  public final String reason;

  private RefusedRequestException(String reason, String advice) {
    super(reason + advice);
    this.reason = reason;
  }

  public static RefusedRequestException invalid(String message) {
    return new RefusedRequestException(message, "");
  }

  public static RefusedRequestException unknown(Object what) {
    return new RefusedRequestException(
        "Cannot find " + what,
        ". Choose from the Study page: new data is there after its first commit");
  }

  public static RefusedRequestException noData() {
    return new RefusedRequestException(
        "There are no recordings yet. Store some with myolake run, myolake agent or myolake demo",
        "");
  }
}
