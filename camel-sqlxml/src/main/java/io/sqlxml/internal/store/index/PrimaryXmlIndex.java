package io.sqlxml.internal.store.index;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Statements;
import io.sqlxml.internal.db.StoreSql;
import io.sqlxml.internal.store.catalog.Definition;
import io.sqlxml.internal.store.tree.XmlNode;
import java.sql.SQLException;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A primary XML index. Its node table has a {@link NodeRow} for every element, attribute and text node of every
 * document. A second table lists the paths of each document's compound elements, whose string value is not in a single
 * node row. Secondary XML indexes are B-trees on the node table.
 */
public final class PrimaryXmlIndex implements ColumnIndex {
    private record Labelled(long label, NodeRow row) {}

    final StoreSql sql;
    final KeyColumns keys;
    final String table;
    final TermTable compound;
    private final String column;
    private final List<String> columns;

    public PrimaryXmlIndex(Definition entry, KeyColumns keys, StoreSql sql) {
        this.sql = sql;
        this.keys = keys;
        column = entry.column();
        table = sql.object(keys.table().schema(), entry.objectName("nodes"));
        compound = new TermTable(
                sql.object(keys.table().schema(), entry.objectName("compound")), entry.objectName("terms"), keys, sql);
        columns = keys.internalNames("ord", "path_id", "val", "num");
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
    public void add(List<Object> key, XmlNode document, BatchedWrites writes) {
        NodeRow.DocumentRows all = NodeRow.of(document);
        compound.add(key, all.compound(), writes);
        change(key, List.of(), all.rows(), writes);
    }

    @Override
    public long update(Session session, List<Object> key, XmlNode document, BatchedWrites writes) throws SQLException {
        List<Labelled> old = Statements.list(
                session,
                "SELECT ord, path_id, val, num FROM " + table + keys.whereInternalKey() + " ORDER BY ord"
                        + sql.readLatest(session),
                key,
                row -> {
                    byte[] value = row.getBytes(3);
                    return new Labelled(
                            row.getLong(1),
                            new NodeRow(
                                    HexFormat.of().formatHex(row.getBytes(2)),
                                    value == null ? null : HexFormat.of().formatHex(value),
                                    row.getObject(4, Long.class)));
                });
        NodeRow.DocumentRows all = NodeRow.of(document);
        compound.update(session, key, all.compound(), writes);
        return change(key, old, all.rows(), writes);
    }

    private long change(List<Object> key, List<Labelled> old, List<NodeRow> rows, BatchedWrites writes) {
        int[] matches = NodeDiff.matches(old.stream().map(Labelled::row).toList(), rows);
        long[] labels =
                OrderLabels.assign(matches, old.stream().map(Labelled::label).toList());
        String where = old.isEmpty() ? "" : keys.whereInternalKey() + " AND ord = ?";
        BitSet kept = new BitSet();
        long changed = 0;
        for (int i = 0; i < rows.size(); i++) {
            NodeRow row = rows.get(i);
            if (matches[i] == NodeDiff.NONE) {
                writes.insert(
                        table,
                        columns,
                        KeyColumns.plus(
                                key, labels[i], IndexEncoding.bytes(row.path()), row.valueBytes(), row.number()));
                changed++;
                continue;
            }
            kept.set(matches[i]);
            if (!row.equals(old.get(matches[i]).row)) {
                List<@Nullable Object> values = KeyColumns.plus(List.of(), row.valueBytes(), row.number());
                values.addAll(KeyColumns.plus(key, labels[i]));
                writes.execute("UPDATE " + table + " SET val = ?, num = ?" + where, values);
                changed++;
            }
        }
        for (int i = kept.nextClearBit(0); i < old.size(); i = kept.nextClearBit(i + 1)) {
            writes.execute("DELETE FROM " + table + where, KeyColumns.plus(key, old.get(i).label));
            changed++;
        }
        return changed;
    }
}
