package io.myolake.jobs.internal;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The name by which savepoints know a format, so that its class may be moved or renamed. The class
 * must also be listed as a service, in {@code META-INF/services}.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface StoredAs {
  /** It never changes, and no other format ever gets it. */
  String value();
}
