/** What Myolake's own commands need of this module, and other programs should not rely on. */
@NullMarked
package io.myolake.infra.internal;

import org.jspecify.annotations.NullMarked;
