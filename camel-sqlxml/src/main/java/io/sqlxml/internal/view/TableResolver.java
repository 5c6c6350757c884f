package io.sqlxml.internal.view;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.db.ViewSyntax;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.util.List;

/**
 * Resolves the table and column names of a mapping, either against a database's catalog or by assuming that they exist.
 */
interface TableResolver {
    /**
     * Accepts every name as the mapping has it, and treats every column as text. That is enough to check an XPath
     * without a database.
     */
    TableResolver ASSUMED = new TableResolver() {
        @Override
        public Table table(TableName name) {
            String sql = (name.schema() == null ? "" : quote(name.schema()) + ".") + quote(name.name());
            return new Table("", name.name(), sql, true, List.of(), List.of());
        }

        @Override
        public Column column(TableName table, String name) {
            return new Column(name, quote(name), ColumnType.of(ValueKind.TEXT, ""), false, null, false, false);
        }

        @Override
        public ViewSyntax syntax() {
            return ViewSyntax.standard();
        }

        @Override
        public boolean isAssumed() {
            return true;
        }

        private String quote(String name) {
            return '"' + name.replace("\"", "\"\"") + '"';
        }
    };

    Table table(TableName name);

    Column column(TableName table, String name);

    ViewSyntax syntax();

    boolean isAssumed();
}
