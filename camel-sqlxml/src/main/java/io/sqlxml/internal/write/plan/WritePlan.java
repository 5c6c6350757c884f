package io.sqlxml.internal.write.plan;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.ForeignKey;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.db.dml.WriteSupport;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.List;

/** The tables of a load as the catalogue had them, and the order to write them in. Immutable. */
public final class WritePlan {
    /**
     * Says that rows of one table pass their keys to rows of another; both are positions among the uses.
     *
     * @param generated whether such a key may be generated, which makes the order a must
     */
    public record KeyDependency(int from, int to, boolean generated) {}

    /** Tables that are written together; in a cycle, rows may have to wait for others of the same group. */
    public record TableGroup(List<TargetTable> targets, boolean cycle) {}

    final WriteSupport support;
    public final List<TableGroup> groups;
    private final List<TargetTable> targets = new ArrayList<>();
    private final BitSet referring = new BitSet();
    private final String fingerprint;

    public WritePlan(
            Session session, Catalog catalog, List<TargetTable.TableSpec> uses, Collection<KeyDependency> links)
            throws SQLException {
        support = session.dialect().writeSupport();
        List<String> names = uses.stream().map(use -> use.table().sql()).toList();
        TableOrder order = new TableOrder(uses.size());
        for (TargetTable.TableSpec use : uses) {
            TargetTable target = new TargetTable(targets.size(), use, catalog, session, support);
            targets.add(target);
            for (ForeignKey key : catalog.foreignKeys(use.table())) {
                // A key that the load never fills orders nothing, unless its default refers to a row.
                boolean filled = key.columns().stream()
                        .anyMatch(column -> use.columns().contains(column) || column.defaultSql() != null);
                if (filled && names.contains(key.target())) {
                    order.require(names.indexOf(key.target()), target.index);
                    referring.set(target.index);
                }
            }
            // The catalogue shows no keys for a view, so any of its rows may refer to another.
            referring.set(
                    target.index, referring.get(target.index) || use.table().view());
        }
        links.stream().filter(KeyDependency::generated).forEach(link -> order.require(link.from, link.to));
        links.forEach(link -> order.prefer(link.from, link.to));
        groups = order.groups().stream()
                .map(group ->
                        new TableGroup(group.stream().map(targets::get).toList(), order.waitsForItself(group.get(0))))
                .toList();
        fingerprint = support.fingerprint(session, targets);
    }

    /** In the order of the uses. */
    public List<TargetTable> targets() {
        return Collections.unmodifiableList(targets);
    }

    /** Whether a foreign key of that table names a table of this load, so that its row may still be coming. */
    public boolean mayReferAhead(TargetTable target) {
        return referring.get(target.index);
    }

    public boolean isCurrent(Session session) throws SQLException {
        return fingerprint.equals(support.fingerprint(session, targets));
    }
}
