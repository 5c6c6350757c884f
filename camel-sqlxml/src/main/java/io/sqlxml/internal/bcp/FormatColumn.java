package io.sqlxml.internal.bcp;

import org.jspecify.annotations.Nullable;

/**
 * A column of a bcp format file, which gives one field of the data file a name and a type.
 *
 * @param field the index of its field
 * @param position its zero-based position in the table or result, used when columns are not matched by name
 * @param type null if the format file declares none
 */
record FormatColumn(
        String name, int field, int position, @Nullable BcpColumnType type, boolean nullable) {}
