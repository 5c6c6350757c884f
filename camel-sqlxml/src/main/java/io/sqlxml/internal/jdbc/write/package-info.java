/**
 * The row writer, which XML loads and bcp files share.
 *
 * <p>A reader hands rows to a {@link io.sqlxml.internal.jdbc.write.RowWriter}, grouped in <i>units</i>: outermost
 * records, which are written, rejected and committed whole. Some thousand rows of whole units make a <i>chunk</i>. While
 * the reader fills the next chunk, a second thread writes this one in a <i>pass</i>: table by table in the order of the
 * foreign keys, each in one stream or in <i>batches</i>.
 *
 * <p>A pass is first made in haste, on the bulk path and without savepoints of its own. Only if the database objects is it
 * rolled back and made again with care, halving each refused batch until the row at fault is known. So errors always come
 * from plain INSERT statements, and are the same with and without the bulk path.
 */
@NullMarked
package io.sqlxml.internal.jdbc.write;

import org.jspecify.annotations.NullMarked;
