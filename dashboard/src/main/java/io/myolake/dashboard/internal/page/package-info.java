/** The data of each page, and the requests for it. */
@NullMarked
package io.myolake.dashboard.internal.page;

import org.jspecify.annotations.NullMarked;
