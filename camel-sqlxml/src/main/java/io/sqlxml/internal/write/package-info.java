/**
 * The row writer, which XML loads and bcp data files share.
 *
 * <p>A reader passes rows to a {@link io.sqlxml.internal.write.RowWriter}, one <i>record</i> at a time. In this package a
 * record is an outermost record of an XML document, with all rows inside it, or a record of a data file. Its rows are
 * written, rejected and committed together. Some thousand rows of whole records make a <i>chunk</i>. While the reader
 * fills the next chunk, a second thread writes this one, table by table in the order of the foreign keys.
 *
 * <p>The writer tries the bulk protocol first. If the database refuses, it rolls the chunk back and bisects it with INSERT
 * statements to find the row. Errors therefore always come from an INSERT, and are the same with and without the bulk
 * protocol.
 */
@NullMarked
package io.sqlxml.internal.write;

import org.jspecify.annotations.NullMarked;
