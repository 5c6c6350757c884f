package io.sqlxml.internal.tsql.translate;

import io.sqlxml.internal.tsql.syntax.Sql;
import java.util.ArrayList;
import java.util.List;

/** What a FOR XML subquery reads from the row around it. */
final class Correlation {
    private final List<TypedSql> values = new ArrayList<>();
    private boolean inDerivedTable;

    /** What stands for the outer value inside the subquery. */
    TypedSql read(TypedSql outer) {
        if (!values.contains(outer)) {
            values.add(outer);
        }
        return TypedSql.of(Sql.of(new Sql.Outer(values.indexOf(outer))), outer.type());
    }

    /** As the outer query spells them. */
    List<TypedSql> values() {
        return values;
    }

    /** Notes a value that is read where most databases cannot see a table that is joined to the subquery. */
    void noteReadInDerivedTable() {
        inDerivedTable = true;
    }

    boolean isReadInDerivedTable() {
        return inDerivedTable;
    }
}
