/** Takes finished recordings through the embedded pipeline into a home. */
@NullMarked
package io.myolake.cli.ingest;

import org.jspecify.annotations.NullMarked;
