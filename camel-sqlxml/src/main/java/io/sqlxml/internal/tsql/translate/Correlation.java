package io.sqlxml.internal.tsql.translate;

import io.sqlxml.internal.tsql.syntax.Sql;
import java.util.ArrayList;
import java.util.List;

/** Collects the values that a correlated FOR XML subquery reads from the row of the outer query. */
final class Correlation {
    private final List<TypedSql> values = new ArrayList<>();
    private boolean inDerivedTable;

    /** Records an outer value, and returns the placeholder that represents it inside the subquery. */
    TypedSql read(TypedSql outer) {
        if (!values.contains(outer)) {
            values.add(outer);
        }
        return TypedSql.of(Sql.of(new Sql.OuterValue(values.indexOf(outer))), outer.type());
    }

    /** Returns the recorded values, as expressions of the outer query. */
    List<TypedSql> values() {
        return values;
    }

    /**
     * Records that an outer value is read inside a derived table. Most databases cannot refer to a joined table from
     * there, so the outer values cannot be supplied by a join.
     */
    void noteReadInDerivedTable() {
        inDerivedTable = true;
    }

    boolean isReadInDerivedTable() {
        return inDerivedTable;
    }
}
