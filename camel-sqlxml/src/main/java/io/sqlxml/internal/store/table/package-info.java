/** A table with xml columns, bound to its definitions, and the upkeep of what is derived from them. */
@NullMarked
package io.sqlxml.internal.store.table;

import org.jspecify.annotations.NullMarked;
