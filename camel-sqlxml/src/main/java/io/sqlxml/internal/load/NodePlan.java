package io.sqlxml.internal.load;

import org.jspecify.annotations.Nullable;

/**
 * What a load does at one node.
 *
 * @param rows the records that it opens: those of a chain's middle tables, then its own
 * @param converter where its text goes; null also where the column is computed, and the text is dropped
 * @param defaults its attributes that have a default and a column of the same record
 */
@SuppressWarnings("ArrayRecordComponent") // Walked for every element, and never compared.
record NodePlan(
        IndexedNode indexed,
        RowPlan[] rows,
        @Nullable ColumnConverter converter,
        @Nullable ColumnConverter overflow,
        IndexedNode[] defaults) {}
