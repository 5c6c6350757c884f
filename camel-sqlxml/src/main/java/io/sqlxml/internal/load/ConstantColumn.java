package io.sqlxml.internal.load;

import io.sqlxml.internal.db.Identifiers;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.mapping.Mapping;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The table and column that a key of the option {@code set} names, as in {@code set.Orders.Source=web}. */
record ConstantColumn(TableName table, String column) {
    private static final Pattern KEY = Pattern.compile("(.+?)\\.(\\[(?:[^]]|]])+]|[^.\\[\\]]+)");

    static ConstantColumn parse(String key, Mapping mapping) {
        Matcher parts = KEY.matcher(key);
        if (!parts.matches()) {
            throw Failure.definition("The option set." + key + " names no column. Write set.TABLE.COLUMN.");
        }
        TableName table = TableName.parse(parts.group(1));
        if (mapping.tables().stream().noneMatch(mapped -> mapped.key().equals(table.key()))) {
            throw Failure.definition("The option set." + key
                            + " names a table that the mapping does not fill. Name one of " + mapping.tables() + ".")
                    .inTable(table.toString());
        }
        return new ConstantColumn(table, Identifiers.single(parts.group(2)));
    }
}
