package io.sqlxml.internal.tsql.translate;

import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.Query;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.tsql.syntax.TableHints;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table of a FROM clause that has a locking hint, which this database can honour. */
record LockedTable(Table table, TableHints hints, NameScope.Relation relation) {

    /** Fails unless the database can take the locks that the hints ask for. {@code table} is null for a CTE. */
    static void check(Query.NamedTable named, @Nullable Table table, TranslationContext context) {
        TableHints hints = named.hints();
        String name = String.join(".", named.name());
        if (!hints.beyondRows().isEmpty()) {
            throw refusal(
                    name,
                    hints,
                    "only rows are locked on this database, and no page, range or whole table",
                    "Remove " + String.join(" and ", hints.beyondRows()) + ". UPDLOCK locks the rows that are read.");
        } else if (table == null || table.view()) {
            throw refusal(name, hints, "it is not a base table", "Put the hint on the table that holds the rows.");
        } else if (context.syntax.lockClause(hints.rowLock(), "") == null) {
            throw hints.reserves()
                    ? refusal(name, hints, "row locks are not supported on this database", "Remove the hint.")
                    : refusal(
                            name,
                            hints,
                            "shared row locks are not supported on this database",
                            "Add UPDLOCK, or remove the hint.");
        }
        Table unused = context.lookUp(() -> {
            context.syntax.checkRowLocks(context.session, table);
            return table;
        });
    }

    private static Failure refusal(String table, TableHints hints, String reason, String remedy) {
        return Failure.definition("The locking hint " + hints + " on " + table + " cannot be honoured, because "
                        + reason + ". " + remedy)
                .inTable(table);
    }

    Failure refusal(String reason, String remedy) {
        return refusal(table.name(), hints, reason, remedy);
    }

    String alias() {
        return "t" + relation.source().id();
    }

    /** Stands for the table in the FROM clause. */
    Sql.LockSlot source() {
        return new Sql.LockSlot(relation.source().id(), table.sql());
    }

    /** Stands in the WHERE clause for the condition that keeps only the locked rows. */
    Sql.LockSlot filter() {
        return new Sql.LockSlot(relation.source().id(), "1 = 1");
    }

    List<TypedSql> key() {
        return relation.columns().stream()
                .filter(column -> column.keyPosition() >= 0)
                .sorted(Comparator.comparingInt(NameScope.RelationColumn::keyPosition))
                .map(NameScope.RelationColumn::value)
                .toList();
    }
}
