package io.sqlxml.internal.store.index;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Statements;
import io.sqlxml.internal.db.StoreSql;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;

/**
 * An internal table that holds a set of terms for each primary key, and can be searched by term. The terms are words in
 * a full-text index and path ids in an XML index. They are passed as hex strings.
 */
record TermTable(String table, String btree, KeyColumns keys, StoreSql sql) {
    void createTable(Session session) throws SQLException {
        keys.createTable(session, table, "term " + sql.bytesType(IndexEncoding.SIZE) + " NOT NULL");
    }

    void createBTrees(Session session) throws SQLException {
        session.execute(
                "ALTER TABLE " + table + " ADD PRIMARY KEY (" + String.join(", ", keys.internalNames("term")) + ")");
        session.execute(sql.createIndex(btree, table, "term, " + String.join(", ", keys.internalNames()), null));
    }

    void add(List<Object> key, Set<String> terms, BatchedWrites writes) {
        List<String> columns = keys.internalNames("term");
        terms.forEach(term -> writes.insert(table, columns, KeyColumns.plus(key, (Object) IndexEncoding.bytes(term))));
    }

    void update(Session session, List<Object> key, Set<String> terms, BatchedWrites writes) throws SQLException {
        Set<String> missing = new HashSet<>(terms);
        for (byte[] term : Statements.list(
                session,
                "SELECT term FROM " + table + keys.whereInternalKey() + sql.readLatest(session),
                key,
                row -> row.getBytes(1))) {
            if (!missing.remove(HexFormat.of().formatHex(term))) {
                writes.execute(
                        "DELETE FROM " + table + keys.whereInternalKey() + " AND term = ?",
                        KeyColumns.plus(key, (Object) term));
            }
        }
        add(key, missing, writes);
    }
}
