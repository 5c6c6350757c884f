package io.sqlxml.internal.bcp;

import org.jspecify.annotations.Nullable;

/**
 * A column of a format file.
 *
 * @param field the index of its field
 * @param position its place in a table or result, from 0, where names do not decide
 * @param type null if it has none
 */
record FormatColumn(
        String name, int field, int position, @Nullable BcpColumnType type, boolean nullable) {}
