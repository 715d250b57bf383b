/** JSON that programs give to the command. */
@NullMarked
package io.myolake.cli.internal.json;

import org.jspecify.annotations.NullMarked;
