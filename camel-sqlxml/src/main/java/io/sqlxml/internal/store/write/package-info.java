/** Implements {@code sqlxml:store}, which puts, modifies or deletes the XML of one row. */
@NullMarked
package io.sqlxml.internal.store.write;

import org.jspecify.annotations.NullMarked;
