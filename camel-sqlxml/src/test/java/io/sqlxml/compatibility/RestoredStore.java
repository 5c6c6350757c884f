package io.sqlxml.compatibility;

import static java.util.stream.Collectors.joining;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.testing.Rig;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** The store of a dump, with short ways to its operations. The writes go to the table books. */
final class RestoredStore {
    private final Rig rig;
    private int scripts;

    RestoredStore(ReleasedDump dump, Rig rig) {
        this.rig = rig;
        dump.restore(rig);
    }

    private Object run(String operation, String sql) {
        return rig.send("sqlxml:" + operation + ":" + rig.file(scripts++ + ".sql", sql), null)
                .getBody();
    }

    void define(String script) {
        run("define", script);
    }

    /** The rows, with " | " between their columns. */
    List<String> select(String sql) {
        List<String> rows = new ArrayList<>();
        ((Iterator<?>) run("select", sql))
                .forEachRemaining(row -> rows.add(
                        ((Map<?, ?>) row).values().stream().map(String::valueOf).collect(joining(" | "))));
        return rows;
    }

    /** The keys of the books that meet the condition. */
    List<Integer> booksWhere(String condition) {
        return select("SELECT id FROM books WHERE " + condition + " ORDER BY id").stream()
                .map(Integer::valueOf)
                .toList();
    }

    /** Gives the number of node rows that were changed. */
    long write(String action, String column, int id, String body) {
        return rig.send("sqlxml:store:books?action=" + action + "&column=" + column, body, SqlXmlConstants.KEY, id)
                .getHeader(SqlXmlConstants.INDEX_ROWS_CHANGED, Long.class);
    }

    /** The names of the schema's tables, triggers and functions, in lower case. */
    List<String> objects() {
        List<String> names = new ArrayList<>();
        for (String kind : List.of("table", "trigger", "routine")) {
            names.addAll(rig.rows("SELECT LOWER(" + kind + "_name) FROM information_schema." + kind + "s WHERE LOWER("
                    + kind + "_schema) = '" + rig.schema + "'"));
        }
        return names;
    }

    /** The names of the schema's B-trees, in lower case. */
    List<String> bTrees() {
        return rig.rows(rig.engine.pick(
                        "SELECT LOWER(index_name) FROM information_schema.indexes WHERE LOWER(index_schema) = '",
                        "SELECT indexname FROM pg_indexes WHERE schemaname = '",
                        "SELECT index_name FROM information_schema.statistics WHERE index_schema = '")
                + rig.schema + "'");
    }
}
