/** How exports reach the disk. It may change in any release. */
@NullMarked
package io.myolake.lakehouse.dataset.internal;

import org.jspecify.annotations.NullMarked;
