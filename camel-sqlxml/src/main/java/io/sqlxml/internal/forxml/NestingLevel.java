package io.sqlxml.internal.forxml;

import io.sqlxml.internal.tsql.run.ResultRow;
import io.sqlxml.internal.tsql.syntax.ForXmlClause;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.xml.XmlNames;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One level of elements in FOR XML RAW, AUTO or NESTED mode, with the columns that become its attributes or children.
 * In AUTO mode a join of customers and orders has two levels, one for each table.
 */
final class NestingLevel {
    /**
     * A column that is written at this level.
     *
     * @param name empty for an unnamed xml value, which is written directly into the level's element
     * @param reference what to write instead of a binary value; null for other types and for base64
     */
    record Member(
            OutputColumn column,
            String name,
            boolean element,
            @Nullable DbObjectReference reference) {}

    final String name;
    final List<Member> members = new ArrayList<>();

    private final boolean xsiNil;
    private final Member[] inWritingOrder;
    private final OutputColumn[] compared;
    private final boolean neverEqual;
    private final @Nullable Object[] previous;

    /**
     * @param key the columns of the table's primary key in key order, or an empty list unless all of them are selected
     */
    NestingLevel(String name, List<OutputColumn> columns, List<OutputColumn> key, ForXmlClause clause) {
        this.name = name;
        xsiNil = clause.xsiNil();
        Set<String> attributes = new HashSet<>();
        for (OutputColumn column : columns) {
            Member member = member(column, key, clause);
            if (!member.element && name.isEmpty()) {
                throw column.fault(
                        6864, "would be an attribute, but the row has no element", "Add ELEMENTS or a row name.");
            } else if (!member.element && !attributes.add(member.name)) {
                throw column.fault(
                        6810, "is repeated, and an element has one attribute of a name", "Give it an alias.");
            }
            members.add(member);
        }
        inWritingOrder = members.stream()
                .sorted(Comparator.comparingInt(
                        member -> member.element ? 2 : XmlNames.isDeclaration(member.name) ? 0 : 1))
                .toArray(Member[]::new);
        compared = (key.isEmpty() ? columns : key).toArray(OutputColumn[]::new);
        neverEqual = Arrays.stream(compared)
                .anyMatch(column -> column.is(ValueKind.XML)
                        || Set.of("TEXT", "NTEXT", "IMAGE")
                                .contains(column.metadata().type().name()));
        previous = new Object[compared.length];
    }

    private static Member member(OutputColumn column, List<OutputColumn> key, ForXmlClause clause) {
        String written = Objects.requireNonNullElse(column.metadata().name(), "");
        if (written.isEmpty() && !column.is(ValueKind.XML)) {
            throw column.fault(6809, "needs a name", "Give it an alias.");
        }
        DbObjectReference reference = null;
        if (column.is(ValueKind.BINARY) && !clause.base64()) {
            if (clause.mode() == ForXmlClause.Mode.RAW) {
                throw column.fault(6829, "is binary", "Add the option BINARY BASE64.");
            }
            reference = DbObjectReference.of(column, key);
        }
        return new Member(column, XmlNames.encode(written), clause.elements() || column.is(ValueKind.XML), reference);
    }

    /** Whether this row starts a new element at this level. The row is remembered for the next comparison. */
    boolean differs(ResultRow row) {
        if (neverEqual) {
            return true;
        }
        boolean differs = false;
        for (int i = 0; i < compared.length; i++) {
            Object value = compared[i].read(row);
            differs |= (value instanceof BigDecimal number && previous[i] instanceof BigDecimal before)
                    ? number.compareTo(before) != 0
                    : !Objects.deepEquals(value, previous[i]);
            previous[i] = value;
        }
        return differs;
    }

    /** Starts the element and writes its columns. */
    void open(ResultRow row, ElementWriter elements) {
        if (!name.isEmpty()) {
            elements.start(name);
        }
        for (Member member : inWritingOrder) {
            Object value = member.column.read(row);
            if (value != null && member.reference != null) {
                value = member.reference.text(row);
            }
            if (member.element && !member.name.isEmpty()) {
                elements.element(member.name, member.column, value, xsiNil);
            } else if (value != null && member.element) {
                member.column.writeContent(elements.xml, value);
            } else if (value != null) {
                elements.attribute(member.name, member.column, value);
            }
        }
    }
}
