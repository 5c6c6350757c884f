/** Puts, modifies and deletes the XML of one row. */
@NullMarked
package io.sqlxml.internal.store.write;

import org.jspecify.annotations.NullMarked;
