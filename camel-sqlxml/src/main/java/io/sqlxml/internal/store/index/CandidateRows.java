package io.sqlxml.internal.store.index;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Statements;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The rows that meet a need, and the noted ones.
 *
 * @param keys all their keys, if they are few
 * @param query a query for their keys, in the columns k1, k2 and so on
 */
public record CandidateRows(@Nullable List<List<Object>> keys, String query) {
    private static final int FEW = 1000;
    private static final int VERY_FEW = 30;

    public static CandidateRows find(Session session, IndexCondition need, KeyColumns columns, String notes)
            throws SQLException {
        // One statement, so that a row which is being caught up is seen in the notes or in the index.
        String query = query(narrowest(session, need, columns), columns) + " UNION ALL " + select(columns) + notes;
        List<List<Object>> keys = first(session, query, columns);
        return new CandidateRows(keys.size() > FEW ? null : keys, query);
    }

    private static List<List<Object>> first(Session session, String query, KeyColumns columns) throws SQLException {
        return Statements.list(
                session,
                query + " FETCH FIRST " + (FEW + 1) + " ROWS ONLY",
                List.of(),
                row -> columns.read(row, session.dialect()));
    }

    /** Of several needs, one that few rows meet is enough. Intersecting it with a common one would cost as much as that is common. */
    private static IndexCondition narrowest(Session session, IndexCondition need, KeyColumns columns)
            throws SQLException {
        List<IndexCondition> parts = new ArrayList<>();
        if (need instanceof IndexCondition.AnyOf either) {
            for (IndexCondition part : either.parts()) {
                parts.add(narrowest(session, part, columns));
            }
            return IndexCondition.either(parts);
        }
        if (!(need instanceof IndexCondition.AllOf all)) {
            return need;
        }
        IndexCondition best = null;
        int fewest = FEW + 1;
        for (IndexCondition part : all.parts().stream()
                .sorted(Comparator.comparing(it -> it instanceof IndexCondition.Probe probe && !probe.valued()))
                .toList()) {
            IndexCondition narrowed = narrowest(session, part, columns);
            int count = first(session, query(narrowed, columns), columns).size();
            if (count <= VERY_FEW) {
                return narrowed;
            } else if (count < fewest) {
                best = narrowed;
                fewest = count;
            }
            parts.add(narrowed);
        }
        return best != null ? best : IndexCondition.all(parts);
    }

    private static String query(IndexCondition need, KeyColumns columns) {
        if (need instanceof IndexCondition.Probe probe) {
            return select(columns) + probe.table() + " WHERE " + probe.condition();
        } else if (need instanceof IndexCondition.AnyOf either) {
            return either.parts().stream().map(part -> query(part, columns)).collect(Collectors.joining(" UNION ALL "));
        }
        return ((IndexCondition.AllOf) need)
                .parts().stream()
                        .map(part -> select(columns) + "(" + query(part, columns) + ") c")
                        .collect(Collectors.joining(" INTERSECT ", select(columns) + "(", ") c"));
    }

    private static String select(KeyColumns columns) {
        return "SELECT " + String.join(", ", columns.ours()) + " FROM ";
    }
}
