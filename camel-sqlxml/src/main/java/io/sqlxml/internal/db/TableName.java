package io.sqlxml.internal.db;

import io.sqlxml.internal.error.Failure;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A table's name as the user wrote it, without delimiters. {@link Catalog} finds the table. */
public record TableName(@Nullable String schema, String name) {
    /** Parses {@code name}, {@code schema.name} or {@code database.schema.name}. The database is ignored. */
    public static TableName parse(String text) {
        List<String> parts = Identifiers.split(text, c -> c == '.');
        int last = parts.size() - 1;
        if (last > 2 || parts.get(last).isEmpty()) {
            throw Failure.definition("\"" + text
                    + "\" is not a table name. Write table or schema.table, with [ ] around a name with dots.");
        }
        return new TableName(last == 0 || parts.get(last - 1).isEmpty() ? null : parts.get(last - 1), parts.get(last));
    }

    /** A key that is equal for two names which differ only in letter case or a leading {@code dbo}. */
    public String key() {
        return (schema == null || schema.equalsIgnoreCase("dbo") ? name : toString()).toLowerCase(Locale.ROOT);
    }

    @Override
    public String toString() {
        return schema == null ? name : schema + "." + name;
    }
}
