/**
 * Implements the methods of the xml type, including {@code modify()} and its XML DML. This is the only package that
 * uses Saxon.
 */
@NullMarked
package io.sqlxml.internal.store.xquery;

import org.jspecify.annotations.NullMarked;
