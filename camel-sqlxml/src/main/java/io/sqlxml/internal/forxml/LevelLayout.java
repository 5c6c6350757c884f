package io.sqlxml.internal.forxml;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.ForXml;
import io.sqlxml.internal.tsql.ResultColumn.Origin;
import io.sqlxml.internal.tsql.ResultColumn.Source;
import io.sqlxml.internal.tsql.Row;
import io.sqlxml.internal.xml.XmlNames;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** RAW, AUTO and NESTED: a chain of levels, each inside the one before. RAW has just one. */
final class LevelLayout implements Layout {
    private final Level[] levels;
    private boolean anyRow;

    LevelLayout(Shape shape) {
        ForXml clause = shape.clause();
        List<Cell> cells = Cell.of(shape);
        if (clause.mode() == ForXml.Mode.RAW) {
            levels = new Level[] {new Level(clause.rowElement(), cells, List.of(), clause)};
            return;
        }
        if (shape.firstSource() == null) {
            throw ForXml.fault(
                    6800, "FOR XML " + clause.mode() + " needs a table", "Add a FROM clause, or use RAW or PATH.");
        }
        Map<Source, List<Cell>> bySource = new LinkedHashMap<>();
        List<Cell> deepest = new ArrayList<>();
        for (Cell cell : cells) {
            Origin origin = cell.column().origin();
            if (origin != null && !bySource.containsKey(origin.source())) {
                deepest = bySource.isEmpty() ? deepest : new ArrayList<>();
                bySource.put(origin.source(), deepest);
            }
            (origin == null ? deepest : requireNonNull(bySource.get(origin.source()))).add(cell);
        }
        if (bySource.isEmpty()) {
            bySource.put(shape.firstSource(), deepest);
        }
        levels = bySource.entrySet().stream()
                .map(level -> level(level.getKey(), level.getValue(), clause))
                .toArray(Level[]::new);
    }

    private static Level level(Source source, List<Cell> cells, ForXml clause) {
        Map<Integer, Cell> key = new TreeMap<>();
        for (Cell cell : cells) {
            Origin origin = cell.column().origin();
            if (origin != null && origin.keyPosition() >= 0) {
                key.putIfAbsent(origin.keyPosition(), cell);
            }
        }
        String name = XmlNames.encode(clause.mode() == ForXml.Mode.NESTED ? source.table() : source.alias());
        if (name.isEmpty()) {
            throw Failure.definition("A table's alias is empty, so it cannot name an element. Give another.");
        }
        return new Level(name, cells, key.size() == source.keySize() ? List.copyOf(key.values()) : List.of(), clause);
    }

    List<Level> levels() {
        return List.of(levels);
    }

    @Override
    public void row(Row row, Target target) {
        int innermost = levels.length - 1;
        int first = anyRow ? innermost : 0;
        anyRow = true;
        for (int i = 0; i < innermost; i++) {
            if (levels[i].differs(row)) {
                first = Math.min(first, i);
            }
        }
        target.endTo(first);
        for (int i = first; i <= innermost; i++) {
            levels[i].open(row, target);
        }
    }

    @Override
    public void finish(Target target) {
        anyRow = false;
    }
}
