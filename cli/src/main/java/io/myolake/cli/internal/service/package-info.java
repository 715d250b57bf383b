/** The commands that run and watch the service. */
@NullMarked
package io.myolake.cli.internal.service;

import org.jspecify.annotations.NullMarked;
