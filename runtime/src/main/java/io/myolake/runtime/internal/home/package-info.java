/** The home's folder, its locks and its lake. */
@NullMarked
package io.myolake.runtime.internal.home;

import org.jspecify.annotations.NullMarked;
