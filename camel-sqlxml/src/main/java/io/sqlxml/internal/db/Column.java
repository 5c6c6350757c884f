package io.sqlxml.internal.db;

import io.sqlxml.internal.value.ColumnType;
import org.jspecify.annotations.Nullable;

/**
 * A column of a table, as the catalog describes it.
 *
 * @param sql its quoted name
 * @param defaultSql the expression of its default, if it has one
 * @param identity whether the database generates integers for it
 * @param computed whether it is computed from other columns, and so cannot be written
 */
public record Column(
        String name,
        String sql,
        ColumnType type,
        boolean nullable,
        @Nullable String defaultSql,
        boolean identity,
        boolean computed) {}
