package io.sqlxml.store;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.internal.io.Sha256;
import io.sqlxml.testing.Rig;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Short ways to the store's three operations, on a table t with the key pk and the xml column x. */
record StoreFixture(Rig rig) {
    static final String TABLE = "CREATE TABLE t (pk INT PRIMARY KEY, x xml);";
    static final String PRIMARY = "CREATE PRIMARY XML INDEX ix ON t (x);";
    static final String INDEXES = PRIMARY + secondary("PATH") + secondary("VALUE") + secondary("PROPERTY")
            + "CREATE FULLTEXT INDEX ON t (x);";

    static String secondary(String purpose) {
        return "CREATE XML INDEX ix_" + purpose + " ON t (x) USING XML INDEX ix FOR " + purpose + ";";
    }

    private String uri(String verb, String sql) {
        return "sqlxml:" + verb + ":" + rig.file(Sha256.of(sql) + ".sql", sql);
    }

    StoreFixture define(String script) {
        rig.send(uri("define", script), null);
        return this;
    }

    /** Gives the number of node rows changed, as {@link #modify} does. */
    long put(Object key, String xml) {
        return rig.send("sqlxml:store:t", xml, SqlXmlConstants.KEY, key)
                .getHeader(SqlXmlConstants.INDEX_ROWS_CHANGED, Long.class);
    }

    long modify(Object key, String dml) {
        return rig.send("sqlxml:store:t?action=modify", dml, SqlXmlConstants.KEY, key)
                .getHeader(SqlXmlConstants.INDEX_ROWS_CHANGED, Long.class);
    }

    /** The rows, with " | " between their columns. */
    List<String> select(String sql, Object... headers) {
        List<String> rows = new ArrayList<>();
        Iterator<?> result =
                (Iterator<?>) rig.send(uri("select", sql), null, headers).getBody();
        result.forEachRemaining(row -> rows.add(
                ((Map<?, ?>) row).values().stream().map(String::valueOf).collect(Collectors.joining(" | "))));
        return rows;
    }

    List<String> where(String condition) {
        return select("SELECT pk FROM t WHERE " + condition + " ORDER BY pk");
    }

    /** The names of the schema's tables, in lower case. */
    List<String> tables() {
        return rig.rows("SELECT LOWER(table_name) FROM information_schema.tables WHERE LOWER(table_schema) = '"
                + rig.schema + "'");
    }
}
