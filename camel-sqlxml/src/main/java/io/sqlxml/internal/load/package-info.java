/**
 * XML Bulk Load. A mapping becomes {@code MappingIndex}, which match a document's nodes; bound to the catalogue it becomes a
 * {@code LoadPlan}. For each load, a {@code DocumentReader} finds the outermost records, a {@code RecordReader} turns
 * their nodes into {@code OpenRecord}s, and those pass keys to each other and become the row writer's rows.
 */
@NullMarked
package io.sqlxml.internal.load;

import org.jspecify.annotations.NullMarked;
