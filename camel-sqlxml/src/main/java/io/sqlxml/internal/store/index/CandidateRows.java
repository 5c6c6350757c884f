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
 * The rows of a table that a query has to examine: those whose index rows meet an {@link IndexCondition}, and those in
 * the change log, whose index rows may be out of date.
 *
 * @param keys their primary keys, or null if there are too many to list
 * @param query a SELECT of their primary keys, in the columns k1, k2 and so on
 */
public record CandidateRows(@Nullable List<List<Object>> keys, String query) {
    private static final int MAX_LISTED_KEYS = 1000;
    private static final int SELECTIVE_ENOUGH = 30;

    public static CandidateRows find(Session session, IndexCondition condition, KeyColumns columns, String changeLog)
            throws SQLException {
        // Use one statement, so that a row being reindexed concurrently is seen either in the change log or in the
        // index.
        String query = query(mostSelective(session, condition, columns), columns) + " UNION ALL " + select(columns)
                + changeLog;
        List<List<Object>> keys = first(session, query, columns);
        return new CandidateRows(keys.size() > MAX_LISTED_KEYS ? null : keys, query);
    }

    private static List<List<Object>> first(Session session, String query, KeyColumns columns) throws SQLException {
        return Statements.list(
                session,
                query + session.dialect().storeSql().rowLimit(0, MAX_LISTED_KEYS + 1),
                List.of(),
                row -> columns.read(row, session.dialect()));
    }

    /**
     * Reduces each AND to its most selective part, found by running the parts with a row limit. One part that few rows
     * meet is enough, and intersecting it with a common one would read all the rows of the common one. If no part is
     * selective, all are kept.
     */
    private static IndexCondition mostSelective(Session session, IndexCondition condition, KeyColumns columns)
            throws SQLException {
        List<IndexCondition> parts = new ArrayList<>();
        if (condition instanceof IndexCondition.AnyOf any) {
            for (IndexCondition part : any.parts()) {
                parts.add(mostSelective(session, part, columns));
            }
            return IndexCondition.anyOf(parts);
        }
        if (!(condition instanceof IndexCondition.AllOf all)) {
            return condition;
        }
        IndexCondition best = null;
        int fewest = MAX_LISTED_KEYS + 1;
        for (IndexCondition part : all.parts().stream()
                .sorted(Comparator.comparing(it -> it instanceof IndexCondition.Probe probe && !probe.testsValue()))
                .toList()) {
            IndexCondition narrowed = mostSelective(session, part, columns);
            int count = first(session, query(narrowed, columns), columns).size();
            if (count <= SELECTIVE_ENOUGH) {
                return narrowed;
            } else if (count < fewest) {
                best = narrowed;
                fewest = count;
            }
            parts.add(narrowed);
        }
        return best != null ? best : IndexCondition.allOf(parts);
    }

    private static String query(IndexCondition condition, KeyColumns columns) {
        if (condition instanceof IndexCondition.Probe probe) {
            return select(columns) + probe.table() + " WHERE " + probe.condition();
        } else if (condition instanceof IndexCondition.AnyOf any) {
            return any.parts().stream().map(part -> query(part, columns)).collect(Collectors.joining(" UNION ALL "));
        }
        return ((IndexCondition.AllOf) condition)
                .parts().stream()
                        .map(part -> select(columns) + "(" + query(part, columns) + ") c")
                        .collect(Collectors.joining(" INTERSECT ", select(columns) + "(", ") c"));
    }

    private static String select(KeyColumns columns) {
        return "SELECT " + String.join(", ", columns.internalNames()) + " FROM ";
    }
}
