/** Settings in YAML. Shared by Myolake's modules, and not meant for other programs. */
@NullMarked
package io.myolake.settings;

import org.jspecify.annotations.NullMarked;
