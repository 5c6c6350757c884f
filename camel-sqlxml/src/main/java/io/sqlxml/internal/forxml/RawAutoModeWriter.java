package io.sqlxml.internal.forxml;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.run.ResultRow;
import io.sqlxml.internal.tsql.syntax.ForXmlClause;
import io.sqlxml.internal.tsql.translate.ResultColumn.Origin;
import io.sqlxml.internal.tsql.translate.ResultColumn.SourceTable;
import io.sqlxml.internal.xml.XmlNames;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Writes rows in FOR XML RAW, AUTO or NESTED mode. RAW writes one element for each row. The other two have a
 * {@link NestingLevel} for each table, each inside the previous one, and start a new outer element only when its values
 * change.
 */
final class RawAutoModeWriter implements ModeWriter {
    private final NestingLevel[] levels;
    private boolean anyRow;

    RawAutoModeWriter(ForXmlSpec spec) {
        ForXmlClause clause = spec.clause();
        List<OutputColumn> columns = OutputColumn.of(spec);
        if (clause.mode() == ForXmlClause.Mode.RAW) {
            levels = new NestingLevel[] {new NestingLevel(clause.rowElement(), columns, List.of(), clause)};
            return;
        }
        if (spec.firstSource() == null) {
            throw ForXmlClause.fault(
                    6800, "FOR XML " + clause.mode() + " needs a table", "Add a FROM clause, or use RAW or PATH.");
        }
        Map<SourceTable, List<OutputColumn>> bySource = new LinkedHashMap<>();
        List<OutputColumn> deepest = new ArrayList<>();
        for (OutputColumn column : columns) {
            Origin origin = column.metadata().origin();
            if (origin != null && !bySource.containsKey(origin.source())) {
                deepest = bySource.isEmpty() ? deepest : new ArrayList<>();
                bySource.put(origin.source(), deepest);
            }
            (origin == null ? deepest : requireNonNull(bySource.get(origin.source()))).add(column);
        }
        if (bySource.isEmpty()) {
            bySource.put(spec.firstSource(), deepest);
        }
        levels = bySource.entrySet().stream()
                .map(level -> level(level.getKey(), level.getValue(), clause))
                .toArray(NestingLevel[]::new);
    }

    private static NestingLevel level(SourceTable source, List<OutputColumn> columns, ForXmlClause clause) {
        Map<Integer, OutputColumn> key = new TreeMap<>();
        for (OutputColumn column : columns) {
            Origin origin = column.metadata().origin();
            if (origin != null && origin.keyPosition() >= 0) {
                key.putIfAbsent(origin.keyPosition(), column);
            }
        }
        String name = XmlNames.encode(clause.mode() == ForXmlClause.Mode.NESTED ? source.table() : source.alias());
        if (name.isEmpty()) {
            throw Failure.definition("A table's alias is empty, so it cannot name an element. Give another.");
        }
        return new NestingLevel(
                name, columns, key.size() == source.keySize() ? List.copyOf(key.values()) : List.of(), clause);
    }

    List<NestingLevel> levels() {
        return List.of(levels);
    }

    @Override
    public void row(ResultRow row, ElementWriter elements) {
        int innermost = levels.length - 1;
        int first = anyRow ? innermost : 0;
        anyRow = true;
        for (int i = 0; i < innermost; i++) {
            if (levels[i].differs(row)) {
                first = Math.min(first, i);
            }
        }
        elements.endTo(first);
        for (int i = first; i <= innermost; i++) {
            levels[i].open(row, elements);
        }
    }

    @Override
    public void finish(ElementWriter elements) {
        anyRow = false;
    }
}
