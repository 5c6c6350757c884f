package io.sqlxml.internal.explain;

import io.sqlxml.internal.db.TableDefinition;
import io.sqlxml.internal.db.TableDefinition.ColumnDefinition;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.load.UnconsumedNodes;
import io.sqlxml.internal.load.schemagen.KeyPropagation;
import io.sqlxml.internal.load.schemagen.SchemaGen;
import io.sqlxml.internal.mapping.Mapping;
import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.mapping.NodeRole;
import io.sqlxml.internal.xml.ParseSettings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/**
 * Writes a text report on a mapping: which node fills which column, how keys are copied between tables, and which
 * tables schemaGen would create.
 */
public final class MappingExplanation {
    private static final int MAX_COLUMN_WIDTH = 60;
    private static final int MAX_TYPES = 3;

    private MappingExplanation() {}

    public static String of(Mapping mapping, boolean diagram) {
        String text = list("Warnings", mapping.warnings()) + section("Nodes", nodes(mapping)) + "\n"
                + section("Keys", keys(mapping)) + "\n";
        List<TableDefinition> tables;
        List<TableDefinition> withUseId;
        try {
            tables = new SchemaGen(mapping, false).tables();
            withUseId = new SchemaGen(mapping, true).tables();
        } catch (Failure failure) {
            // schemaGen cannot handle this mapping, but it can still be loaded into existing tables.
            return text + section("Tables that schemaGen would create", List.of(line("none:", failure.getMessage())));
        }
        text += section("Tables that schemaGen would create", columns(tables));
        if (!withUseId.equals(tables)) {
            text += "\n" + section("With sgUseId", constraints(withUseId));
        }
        List<String> notes = MappingNotes.of(mapping, tables);
        if (!notes.isEmpty()) {
            text += "\n" + list("What those tables do not keep", notes).stripTrailing() + "\n";
        }
        return diagram ? text + "\n" + MermaidDiagram.of(mapping, tables) : text;
    }

    /**
     * Returns an extra section of the report, which lists the nodes of a sample document that a load would not consume.
     */
    public static String ofSample(Mapping mapping, Input document, ParseSettings settings) {
        List<List<String>> lines = new ArrayList<>();
        UnconsumedNodes.in(mapping, document, settings)
                .forEach((path, count) -> lines.add(line(path, count == 1 ? "once" : count + " times")));
        return "\n" + section("Not consumed in the sample", lines);
    }

    private static List<List<String>> nodes(Mapping mapping) {
        Map<MappingNode, MappingNode> firstWithContent = new HashMap<>();
        List<List<String>> lines = new ArrayList<>();
        for (MappingNode node : mapping.nodes()) {
            MappingNode sameContent = Stream.concat(node.attributes().stream(), node.children().stream())
                    .findFirst()
                    .map(member -> firstWithContent.putIfAbsent(member, node))
                    .orElse(null);
            lines.add(line(
                    node.path(),
                    describe(node) + (sameContent == null ? "" : ", with the content of " + sameContent.path())));
        }
        return lines;
    }

    private static String describe(MappingNode node) {
        if (node.role() == NodeRole.UNMAPPED) {
            return "not mapped";
        }
        if (node.makesNoRecord()) {
            return "dropped: it only refers to " + node.table() + "." + node.field();
        }
        StringJoiner words = new StringJoiner(", ");
        if (node.role() != NodeRole.COLUMN) {
            words.add(node.role() == NodeRole.ROW ? "a row of " + node.table() : "wrapper");
        }
        if (node.field() != null) {
            words.add(node.table() + "." + node.field() + (node.holdsMarkup() ? " as markup" : ""));
        }
        if (!node.derivedTypes().isEmpty()) {
            words.add("if xsi:type is "
                    + node.derivedTypes().stream()
                            .map(QName::getLocalPart)
                            .sorted()
                            .limit(MAX_TYPES)
                            .collect(Collectors.joining(" or "))
                    + (node.derivedTypes().size() > MAX_TYPES ? " or another" : ""));
        }
        if (node.prefix() != null) {
            words.add("less the prefix \"" + node.prefix() + "\"");
        }
        if (node.defaultValue() != null) {
            words.add("by default \"" + node.defaultValue() + "\"");
        }
        if (node.limitField() != null) {
            words.add(node.limitField() + " = " + (node.limitValue() == null ? "NULL" : '"' + node.limitValue() + '"'));
        }
        if (node.overflowField() != null) {
            words.add("overflow into " + node.table() + "." + node.overflowField());
        }
        return words.toString();
    }

    private static List<List<String>> keys(Mapping mapping) {
        return mapping.nodes().stream()
                .filter(node -> !node.makesNoRecord())
                .flatMap(node -> KeyPropagation.of(node).stream()
                        .flatMap(List::stream)
                        .map(propagation -> line(
                                node.path(),
                                propagation.from() + "." + propagation.fromColumn() + " -> " + propagation.to() + "."
                                        + propagation.toColumn())))
                .toList();
    }

    private static List<List<String>> columns(List<TableDefinition> tables) {
        List<List<String>> lines = new ArrayList<>();
        for (TableDefinition table : tables) {
            lines.add(line(table.name().toString(), ""));
            for (ColumnDefinition column : table.columns()) {
                lines.add(line("  " + column.name(), column.type() + (column.generated() ? ", generated key" : "")));
            }
        }
        return lines;
    }

    private static List<List<String>> constraints(List<TableDefinition> tables) {
        List<List<String>> lines = new ArrayList<>();
        for (TableDefinition table : tables) {
            if (table.primaryKey() != null) {
                lines.add(line(table.name() + "." + table.primaryKey(), "primary key"));
            }
            table.references()
                    .forEach(key -> lines.add(line(
                            table.name() + "." + key.column(),
                            "refers to " + key.target() + "." + key.targetColumn())));
        }
        return lines;
    }

    /** A section of whole sentences, followed by an empty line. There is none if there are no sentences. */
    private static String list(String title, List<String> sentences) {
        return sentences.isEmpty()
                ? ""
                : section(title, sentences.stream().map(one -> line(one, "")).toList()) + "\n";
    }

    private static List<String> line(String subject, @Nullable String remark) {
        return List.of(subject, String.valueOf(remark));
    }

    private static String section(String title, List<List<String>> lines) {
        int width = Math.min(
                MAX_COLUMN_WIDTH,
                lines.stream().mapToInt(line -> line.get(0).length()).max().orElse(0));
        StringBuilder text = new StringBuilder(title).append(lines.isEmpty() ? "\n  none\n" : "\n");
        for (List<String> line : lines) {
            String gap = " ".repeat(Math.max(0, width - line.get(0).length()) + 2);
            text.append(("  " + line.get(0) + gap + line.get(1)).stripTrailing())
                    .append('\n');
        }
        return text.toString();
    }
}
