package io.sqlxml.internal.store.index;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Statements;
import io.sqlxml.internal.db.StoreSql;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.store.catalog.Definition;
import io.sqlxml.internal.store.tree.NodeSource;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.List;

/**
 * A primary XML index. Its node table has a {@link NodeRow} for every element, attribute and text node of every
 * document. A second table lists the paths of each document's compound elements, whose string value is not in a single
 * node row. Secondary XML indexes are B-trees on the node table.
 */
public final class PrimaryXmlIndex implements ColumnIndex {
    final StoreSql sql;
    final KeyColumns keys;
    final String table;
    final TermTable compound;
    private final String column;
    private final TempFolder folder;

    public PrimaryXmlIndex(Definition entry, KeyColumns keys, StoreSql sql, TempFolder folder) {
        this.sql = sql;
        this.keys = keys;
        this.folder = folder;
        column = entry.column();
        table = sql.object(keys.table().schema(), entry.objectName("nodes"));
        compound = new TermTable(
                sql.object(keys.table().schema(), entry.objectName("compound")), entry.objectName("terms"), keys, sql);
    }

    @Override
    public String column() {
        return column;
    }

    @Override
    public List<String> tables() {
        return List.of(table, compound.table());
    }

    @Override
    public void createTables(Session session) throws SQLException {
        keys.createTable(
                session,
                table,
                "ord BIGINT NOT NULL",
                "path_id " + sql.bytesType(NodePath.ID_BYTES) + " NOT NULL",
                "val " + sql.bytesType(IndexEncoding.SIZE),
                "num BIGINT");
        compound.createTable(session);
    }

    @Override
    public void createBTrees(Session session) throws SQLException {
        session.execute(
                "ALTER TABLE " + table + " ADD PRIMARY KEY (" + String.join(", ", keys.internalNames("ord")) + ")");
        compound.createBTrees(session);
    }

    /**
     * Returns the statements that create a secondary index: a B-tree for text and, except for PROPERTY, one for
     * numbers.
     */
    public List<String> createSecondary(Definition secondary) {
        String text = secondary.objectName("text");
        String number = secondary.objectName("number");
        return switch (secondary.detail()) {
            case "PATH" ->
                List.of(
                        sql.createIndex(text, table, "path_id, val", null),
                        sql.createIndex(number, table, "path_id, num", "num"));
            case "VALUE" ->
                List.of(
                        sql.createIndex(text, table, "val, path_id", "val"),
                        sql.createIndex(number, table, "num, path_id", "num"));
            default ->
                List.of(sql.createIndex(text, table, String.join(", ", keys.internalNames("path_id", "val")), null));
        };
    }

    @Override
    public void add(Session session, List<Object> key, NodeSource document, BatchedWrites writes) throws SQLException {
        try (NodeRowSpool none = new NodeRowSpool(folder);
                NodeRowSpool fresh = new NodeRowSpool(folder)) {
            compound.add(session, key, NodeRow.of(document, row -> fresh.add(0, row)), writes);
            new NodeTableWriter(session, table, keys, key, writes).write(none, fresh);
        }
    }

    @Override
    public long update(Session session, List<Object> key, NodeSource document, BatchedWrites writes)
            throws SQLException {
        try (NodeRowSpool old = new NodeRowSpool(folder);
                NodeRowSpool fresh = new NodeRowSpool(folder)) {
            Statements.forEach(
                    session,
                    "SELECT ord, path_id, val, num FROM " + table + keys.whereInternalKey() + " ORDER BY ord"
                            + sql.readLatest(session),
                    key,
                    row -> old.add(row.getLong(1), read(row)));
            compound.update(session, key, NodeRow.of(document, row -> fresh.add(0, row)), writes);
            return new NodeTableWriter(session, table, keys, key, writes).write(old, fresh);
        }
    }

    private static NodeRow read(ResultSet row) throws SQLException {
        byte[] value = row.getBytes(3);
        return new NodeRow(
                HexFormat.of().formatHex(row.getBytes(2)),
                value == null ? null : HexFormat.of().formatHex(value),
                row.getObject(4, Long.class));
    }
}
