package io.sqlxml.load;

import io.sqlxml.testing.MappingBuilder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A random mapping with its tables, a random document for it, and the rows that loading one record at a time gives. */
final class RandomLoad {
    enum DuplicateMode {
        PLAIN("keepIdentity=true"),
        GENERATED("keepIdentity=false"),
        SKIP("ignoreDuplicateKeys=true"),
        UPSERT("upsert=true");

        final String option;

        DuplicateMode(String option) {
            this.option = option;
        }
    }

    /** A table, and how its node is spelt. Under {@code inverse} its parent's table has the column {@code ref<n>}. */
    private record TableShape(
            String table, TableShape parent, boolean inverse, boolean wrapped, Set<String> asElements) {}

    private record Write(TableShape shape, int id, Map<String, String> filled) {}

    final DuplicateMode mode;
    final StringBuilder document = new StringBuilder("<all>\n");
    long rejected;
    private final Random random;
    private final List<TableShape> shapes = new ArrayList<>();
    private final Map<String, TreeMap<Integer, Map<String, String>>> tables = new HashMap<>();
    private final int faultOdds;
    private int nextId;

    RandomLoad(long seed, int records) {
        random = new Random(seed * 7919);
        mode = DuplicateMode.values()[(int) (seed % 4)];
        faultOdds = Math.max(25, records / 4);
        for (int i = 0, count = 2 + random.nextInt(4); i < count; i++) {
            TableShape parent = i == 0 || random.nextInt(6) == 0 ? null : shapes.get(random.nextInt(i));
            Set<String> asElements = Stream.of("id", "v", "s")
                    .filter(column -> random.nextBoolean())
                    .collect(Collectors.toSet());
            shapes.add(new TableShape(
                    "t" + i,
                    parent,
                    parent != null && random.nextInt(4) == 0,
                    parent != null && random.nextInt(3) == 0,
                    asElements));
            tables.put("t" + i, new TreeMap<>());
        }
        List<TableShape> tops = childrenOf(null);
        for (int i = 0; i < records; i++) {
            List<Write> writes = new ArrayList<>();
            element(tops.get(random.nextInt(tops.size())), 0, writes, document);
            document.append('\n');
            apply(writes);
        }
        document.append("</all>");
    }

    private List<TableShape> childrenOf(TableShape parent) {
        return shapes.stream()
                .filter(shape -> Objects.equals(shape.parent, parent))
                .toList();
    }

    String ddl() {
        StringBuilder create = new StringBuilder();
        StringBuilder keys = new StringBuilder();
        for (TableShape shape : shapes) {
            create.append(
                    "CREATE TABLE %s (id %s PRIMARY KEY, tag INT, v INT DEFAULT 7, s VARCHAR(300), CHECK (v < 1000));\n"
                            .formatted(shape.table, mode == DuplicateMode.GENERATED ? "{identity}" : "INT"));
            if (shape.parent != null) {
                TableShape holder = shape.inverse ? shape.parent : shape;
                keys.append(
                        "ALTER TABLE %1$s ADD ref_%2$s INT;\nALTER TABLE %1$s ADD FOREIGN KEY (ref_%2$s) REFERENCES %2$s (id);\n"
                                .formatted(holder.table, (shape.inverse ? shape : shape.parent).table));
            }
        }
        return create + keys.toString();
    }

    String mapping() {
        List<String> parts = new ArrayList<>();
        for (TableShape shape : shapes) {
            String table = shape.table;
            if (shape.parent == null) {
                parts.add(declaration(shape));
            } else if (shape.inverse) {
                parts.add(MappingBuilder.inverse(table, shape.parent.table + ".ref_" + table, table + ".id"));
            } else {
                parts.add(MappingBuilder.link(table, shape.parent.table + ".id", table + ".ref_" + shape.parent.table));
            }
        }
        return MappingBuilder.schema(parts.toArray(String[]::new));
    }

    private String declaration(TableShape shape) {
        Stream<String> columns =
                Stream.of("id", "tag", "v", "s").map(name -> shape.asElements.contains(name) ? name : "@" + name);
        String element = MappingBuilder.element(
                shape.table + (shape.parent == null ? "" : " sql:relationship='" + shape.table + "'"),
                Stream.concat(columns, childrenOf(shape).stream().map(this::declaration))
                        .toArray(String[]::new));
        return shape.wrapped ? MappingBuilder.element("w" + shape.table + " sql:is-constant='1'", element) : element;
    }

    /** Writes one element, with its columns and children in any order, and gives its id. */
    private int element(TableShape shape, int parentId, List<Write> writes, StringBuilder out) {
        boolean repeats =
                mode != DuplicateMode.GENERATED && random.nextInt(mode == DuplicateMode.PLAIN ? faultOdds : 4) == 0;
        int id = repeats ? 1 + random.nextInt(++nextId) : ++nextId;
        Map<String, String> filled = new LinkedHashMap<>(Map.of("tag", "" + nextId));
        filled.put("id", "" + id);
        if (random.nextInt(3) > 0) {
            filled.put(
                    "v",
                    random.nextInt(faultOdds) > 0 ? "" + random.nextInt(1000) : random.nextBoolean() ? "1000" : "x");
        }
        if (random.nextInt(3) > 0) {
            filled.put("s", "é\\ ".repeat(random.nextInt(100)));
        }
        writes.add(new Write(shape, id, filled));
        List<String> content = new ArrayList<>();
        out.append('<').append(shape.table);
        filled.forEach((name, value) -> {
            if (shape.asElements.contains(name)) {
                content.add("<" + name + ">" + value + "</" + name + ">");
            } else {
                out.append(' ').append(name).append("='").append(value).append('\'');
            }
        });
        if (shape.parent != null && !shape.inverse) {
            filled.put("ref_" + shape.parent.table, "" + parentId);
        }
        for (TableShape child : childrenOf(shape)) {
            for (int left = random.nextInt(child.inverse ? 2 : 3); left > 0; left--) {
                StringBuilder inner = new StringBuilder();
                int childId = element(child, id, writes, inner);
                if (child.inverse) {
                    filled.put("ref_" + child.table, "" + childId);
                }
                content.add(
                        child.wrapped
                                ? "<w" + child.table + ">" + inner + "</w" + child.table + ">"
                                : inner.toString());
            }
        }
        // Rows keep their order, and the columns move among them.
        int columns = (int)
                filled.keySet().stream().filter(shape.asElements::contains).count();
        for (int i = columns - 1; i >= 0; i--) {
            String column = content.remove(i);
            content.add(i + random.nextInt(content.size() - i + 1), column);
        }
        out.append('>')
                .append(String.join("", content))
                .append("</")
                .append(shape.table)
                .append('>');
        return id;
    }

    private void apply(List<Write> writes) {
        Deque<Runnable> undo = new ArrayDeque<>();
        for (Write write : writes) {
            Map<Integer, Map<String, String>> table = tables.get(write.shape.table);
            Map<String, String> old = table.get(write.id);
            boolean skipped = old != null && mode == DuplicateMode.SKIP;
            String v = write.filled.getOrDefault("v", "");
            if (v.equals("x") || (v.equals("1000") && !skipped) || (old != null && mode == DuplicateMode.PLAIN)) {
                undo.forEach(Runnable::run);
                rejected++;
                return;
            }
            if (!skipped) {
                Map<String, String> row = new HashMap<>(old != null ? old : Map.of("v", "7"));
                row.putAll(write.filled);
                table.put(write.id, row);
                undo.push(() -> table.compute(write.id, (id, now) -> old));
            }
        }
    }

    /** For each table a query, and the rows that it must give. Generated keys are compared by way of the rows' tags. */
    Map<String, List<String>> expectations() {
        Map<String, List<String>> expected = new LinkedHashMap<>();
        for (TableShape shape : shapes) {
            List<String> columns = new ArrayList<>(List.of("tag", "v", "s"));
            childrenOf(shape).stream().filter(TableShape::inverse).forEach(child -> columns.add("ref_" + child.table));
            if (shape.parent != null && !shape.inverse) {
                columns.add("ref_" + shape.parent.table);
            }
            String selected = columns.stream()
                    .map(name -> mode == DuplicateMode.GENERATED && name.startsWith("ref_")
                            ? "(SELECT o.tag FROM " + name.substring(4) + " o WHERE o.id = t." + name + ")"
                            : name)
                    .collect(Collectors.joining(", "));
            expected.put(
                    "SELECT " + selected + " FROM " + shape.table + " t ORDER BY id",
                    tables.get(shape.table).values().stream()
                            .map(row -> columns.stream()
                                    .map(name -> row.getOrDefault(name, "NULL"))
                                    .collect(Collectors.joining(" | ")))
                            .toList());
        }
        return expected;
    }
}
