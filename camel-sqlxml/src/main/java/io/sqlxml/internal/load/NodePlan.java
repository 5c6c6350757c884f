package io.sqlxml.internal.load;

import org.jspecify.annotations.Nullable;

/**
 * What a load does when it meets one element or attribute of the mapping.
 *
 * @param rows the rows that the node opens: those of the junction tables in a relationship chain, then its own
 * @param converter for the column that receives its text; null if there is none, or if that column is computed and the
 *     text is therefore dropped
 * @param overflow for its {@code sql:overflow-field}, if it has one
 * @param defaults its attributes that have a default value and map to a column of the same row
 */
@SuppressWarnings("ArrayRecordComponent") // The arrays are iterated for every element, and never compared.
record NodePlan(
        IndexedNode indexed,
        RowPlan[] rows,
        @Nullable ColumnConverter converter,
        @Nullable ColumnConverter overflow,
        IndexedNode[] defaults) {}
