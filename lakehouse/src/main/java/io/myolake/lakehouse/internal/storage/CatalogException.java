package io.myolake.lakehouse.internal.storage;

import io.myolake.lakehouse.LakeAddress;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The catalog does not say which files the tables have now. The warehouse can. */
public final class CatalogException extends IllegalStateException {
  private static final long serialVersionUID = 1L;
  private static final Pattern DAMAGE =
      Pattern.compile(
          "SQLITE_(CORRUPT|NOTADB)|malformed|unsupported file format|no such (table|column)");

  private final String reason;

  /** The reason is a short sentence about the catalog. */
  public CatalogException(LakeAddress address, String reason, @Nullable Throwable cause) {
    super(
        "Cannot use the catalog "
            + shown(address)
            + ": "
            + reason
            + ". repair --yes takes it again from the warehouse");
    this.reason = reason;
    if (cause != null) {
      // Not as the cause, which those who report a failure would show in its place.
      addSuppressed(cause);
    }
  }

  /** The catalog's file, or its address. */
  public static String shown(LakeAddress address) {
    return Catalogs.ownFile(address).map(Path::toString).orElse(address.toString());
  }

  /** For an error of which {@link #showsDamage} holds. */
  public static CatalogException damaged(LakeAddress address, Throwable error) {
    return new CatalogException(address, "it is damaged", error);
  }

  /** Whether SQLite has found its file to be damaged. */
  public static boolean showsDamage(Throwable error) {
    return (error instanceof SQLException
            && DAMAGE.matcher(String.valueOf(error.getMessage())).find())
        || (error.getCause() != null && showsDamage(error.getCause()));
  }

  /** What is wrong with the catalog. */
  public String reason() {
    return reason;
  }
}
