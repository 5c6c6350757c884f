/** Compiles XML schema collections, and validates typed xml values against them. */
@NullMarked
package io.sqlxml.internal.store.schema;

import org.jspecify.annotations.NullMarked;
