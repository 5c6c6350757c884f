/** Writes chunks to the tables: inserts, upserts, generated keys, and the search for a row that the database refuses. */
@NullMarked
package io.sqlxml.internal.write.table;

import org.jspecify.annotations.NullMarked;
