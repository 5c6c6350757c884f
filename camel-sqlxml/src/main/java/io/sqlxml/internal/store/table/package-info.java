/**
 * Tables with xml columns, and the maintenance of their derived data: indexes, promoted columns and property tables. A
 * trigger records the key of every changed row in a change log. The store updates derived data at once for its own
 * writes, and catches up with other programs' writes before it next uses the table.
 */
@NullMarked
package io.sqlxml.internal.store.table;

import org.jspecify.annotations.NullMarked;
