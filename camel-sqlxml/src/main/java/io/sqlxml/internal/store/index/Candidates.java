package io.sqlxml.internal.store.index;

import io.sqlxml.internal.jdbc.Session;
import io.sqlxml.internal.jdbc.store.Statements;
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
public record Candidates(@Nullable List<List<Object>> keys, String query) {
    private static final int FEW = 1000;
    private static final int VERY_FEW = 30;

    public static Candidates find(Session session, Need need, KeyColumns columns, String notes) throws SQLException {
        // One statement, so that a row which is being caught up is seen in the notes or in the index.
        String query = query(narrowest(session, need, columns), columns) + " UNION ALL " + select(columns) + notes;
        List<List<Object>> keys = first(session, query, columns);
        return new Candidates(keys.size() > FEW ? null : keys, query);
    }

    private static List<List<Object>> first(Session session, String query, KeyColumns columns) throws SQLException {
        return Statements.list(
                session,
                query + " FETCH FIRST " + (FEW + 1) + " ROWS ONLY",
                List.of(),
                row -> columns.read(row, session.dialect()));
    }

    /** Of several needs, one that few rows meet is enough. Intersecting it with a common one would cost as much as that is common. */
    private static Need narrowest(Session session, Need need, KeyColumns columns) throws SQLException {
        List<Need> parts = new ArrayList<>();
        if (need instanceof Need.Either either) {
            for (Need part : either.parts()) {
                parts.add(narrowest(session, part, columns));
            }
            return Need.either(parts);
        }
        if (!(need instanceof Need.All all)) {
            return need;
        }
        Need best = null;
        int fewest = FEW + 1;
        for (Need part : all.parts().stream()
                .sorted(Comparator.comparing(it -> it instanceof Need.Probe probe && !probe.valued()))
                .toList()) {
            Need narrowed = narrowest(session, part, columns);
            int count = first(session, query(narrowed, columns), columns).size();
            if (count <= VERY_FEW) {
                return narrowed;
            } else if (count < fewest) {
                best = narrowed;
                fewest = count;
            }
            parts.add(narrowed);
        }
        return best != null ? best : Need.all(parts);
    }

    private static String query(Need need, KeyColumns columns) {
        if (need instanceof Need.Probe probe) {
            return select(columns) + probe.table() + " WHERE " + probe.condition();
        } else if (need instanceof Need.Either either) {
            return either.parts().stream().map(part -> query(part, columns)).collect(Collectors.joining(" UNION ALL "));
        }
        return ((Need.All) need)
                .parts().stream()
                        .map(part -> select(columns) + "(" + query(part, columns) + ") c")
                        .collect(Collectors.joining(" INTERSECT ", select(columns) + "(", ") c"));
    }

    private static String select(KeyColumns columns) {
        return "SELECT " + String.join(", ", columns.ours()) + " FROM ";
    }
}
