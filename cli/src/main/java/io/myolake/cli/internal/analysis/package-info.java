/** The commands of queries, annotations, datasets and models. */
@NullMarked
package io.myolake.cli.internal.analysis;

import org.jspecify.annotations.NullMarked;
