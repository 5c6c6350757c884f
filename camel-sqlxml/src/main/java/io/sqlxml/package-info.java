/**
 * The Camel component {@code sqlxml:}. This package is the whole public API: the component, its endpoint and options,
 * the header names, the exceptions and the progress listener. Everything under {@code internal} may change.
 */
@NullMarked
package io.sqlxml;

import org.jspecify.annotations.NullMarked;
