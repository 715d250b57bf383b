package io.myolake.signal.filter;

import io.myolake.settings.Arguments;

/** A filter with the values of its parameters, apart from any stream. */
public record FilterSpec(FilterKind kind, Arguments arguments) {}
