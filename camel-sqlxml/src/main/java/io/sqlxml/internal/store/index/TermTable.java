package io.sqlxml.internal.store.index;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Statements;
import io.sqlxml.internal.db.StoreSql;
import java.sql.SQLException;
import java.util.ArrayList;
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

    void add(Session session, List<Object> key, Set<String> terms, BatchedWrites writes) throws SQLException {
        List<String> columns = keys.internalNames("term");
        for (String term : terms) {
            writes.insert(table, columns, KeyColumns.plus(key, (Object) IndexEncoding.bytes(term)));
            writes.flushIfFull(session);
        }
    }

    /** Makes these the terms of the key. It removes from the set those that the key has already. */
    void update(Session session, List<Object> key, Set<String> terms, BatchedWrites writes) throws SQLException {
        List<byte[]> obsolete = new ArrayList<>();
        Statements.forEach(
                session, "SELECT term FROM " + table + keys.whereInternalKey() + sql.readLatest(session), key, row -> {
                    byte[] term = row.getBytes(1);
                    if (!terms.remove(HexFormat.of().formatHex(term))) {
                        obsolete.add(term);
                    }
                });
        for (byte[] term : obsolete) {
            writes.execute(
                    "DELETE FROM " + table + keys.whereInternalKey() + " AND term = ?",
                    KeyColumns.plus(key, (Object) term));
            writes.flushIfFull(session);
        }
        add(session, key, terms, writes);
    }
}
