/** Files, folders and manifests. */
@NullMarked
package io.myolake.agent.file;

import org.jspecify.annotations.NullMarked;
