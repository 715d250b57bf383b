/** What the command shows: results, messages and progress. */
@NullMarked
package io.myolake.cli.output;

import org.jspecify.annotations.NullMarked;
