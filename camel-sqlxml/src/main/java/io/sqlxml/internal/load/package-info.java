/**
 * XML Bulk Load: streams a document into tables, as an annotated mapping schema directs.
 *
 * <p>{@code MappingIndex} matches a document's nodes to the mapping. {@code LoadPlanBinder} resolves the mapping's
 * tables and columns in the database catalog, and produces a {@code LoadPlan}. In each load, a {@code DocumentReader}
 * finds the outermost records and a {@code RecordReader} turns their nodes into {@code OpenRow}s. These pass keys to
 * each other and become rows of the row writer.
 */
@NullMarked
package io.sqlxml.internal.load;

import org.jspecify.annotations.NullMarked;
