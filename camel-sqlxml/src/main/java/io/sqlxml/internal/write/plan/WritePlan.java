package io.sqlxml.internal.write.plan;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.ForeignKey;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.dml.DeferredConstraint;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.db.dml.WriteSupport;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.List;

/** The tables of a load, as they were when the catalog was read, and the order in which to write them. Immutable. */
public final class WritePlan {
    /**
     * Rows of the table {@code from} pass their keys to rows of the table {@code to}. Both are indexes into the list of
     * tables.
     *
     * @param generated whether the database may generate such a key, so that {@code from} must be written first
     */
    public record KeyDependency(int from, int to, boolean generated) {}

    /**
     * A foreign key between two tables of the load, as positions among their columns.
     *
     * @param parentKey the parent's first unique key with as many columns, which the foreign key most likely refers to
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record RowReference(TargetTable child, int[] columns, TargetTable parent, int[] parentKey) {}

    /** Tables that are written together. If they form a cycle, a row may have to wait for another row of the group. */
    public record TableGroup(List<TargetTable> targets, boolean cycle) {}

    final WriteSupport support;
    public final List<TableGroup> groups;
    public final List<DeferredConstraint> deferredConstraints = new ArrayList<>();
    public final List<RowReference> references = new ArrayList<>();
    private final List<TargetTable> targets = new ArrayList<>();
    private final BitSet referring = new BitSet();
    private final String fingerprint;

    public WritePlan(
            Session session, Catalog catalog, List<TargetTable.TableSpec> specs, Collection<KeyDependency> dependencies)
            throws SQLException {
        support = session.dialect().writeSupport();
        List<String> names = specs.stream().map(spec -> spec.table().sql()).toList();
        List<List<ForeignKey>> foreignKeys = new ArrayList<>();
        TableOrder order = new TableOrder(specs.size());
        for (TargetTable.TableSpec spec : specs) {
            TargetTable target = new TargetTable(targets.size(), spec, catalog, session, support);
            targets.add(target);
            deferredConstraints.addAll(support.deferredConstraints(session, target));
            foreignKeys.add(catalog.foreignKeys(spec.table()));
            for (ForeignKey key : foreignKeys.get(target.index)) {
                // A foreign key that the load never fills does not affect the order, unless it has a default.
                boolean filled = key.columns().stream()
                        .anyMatch(column -> spec.columns().contains(column) || column.defaultSql() != null);
                if (filled && names.contains(key.target())) {
                    order.require(names.indexOf(key.target()), target.index);
                    referring.set(target.index);
                }
            }
            // The catalog shows no foreign keys for a view, so any of its rows may refer to another.
            referring.set(
                    target.index, referring.get(target.index) || spec.table().view());
        }
        dependencies.stream()
                .filter(KeyDependency::generated)
                .forEach(dependency -> order.require(dependency.from, dependency.to));
        dependencies.forEach(dependency -> order.prefer(dependency.from, dependency.to));
        groups = order.groups().stream()
                .map(group ->
                        new TableGroup(group.stream().map(targets::get).toList(), order.waitsForItself(group.get(0))))
                .toList();
        fingerprint = support.fingerprint(session, targets);
        targets.forEach(child -> foreignKeys.get(child.index).forEach(key -> addReference(child, key)));
    }

    private void addReference(TargetTable child, ForeignKey key) {
        for (TargetTable parent : targets) {
            if (parent.table.sql().equals(key.target()) && child.columns.containsAll(key.columns())) {
                int[] columns =
                        key.columns().stream().mapToInt(child.columns::indexOf).toArray();
                parent.uniqueKeys.stream()
                        .filter(unique -> unique.length == columns.length)
                        .findFirst()
                        .ifPresent(unique -> references.add(new RowReference(child, columns, parent, unique)));
            }
        }
    }

    /** In the order in which the constructor was given them. */
    public List<TargetTable> targets() {
        return Collections.unmodifiableList(targets);
    }

    /**
     * Whether the table has a foreign key to a table of this load, so that a missing row may still come later in the
     * input.
     */
    public boolean mayReferAhead(TargetTable target) {
        return referring.get(target.index);
    }

    public boolean isCurrent(Session session) throws SQLException {
        return fingerprint.equals(support.fingerprint(session, targets));
    }
}
