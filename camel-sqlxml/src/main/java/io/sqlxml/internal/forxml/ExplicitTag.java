package io.sqlxml.internal.forxml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.forxml.ExplicitColumn.Form;
import io.sqlxml.internal.tsql.Row;
import io.sqlxml.internal.value.Kind;
import io.sqlxml.internal.xml.Markup;
import io.sqlxml.internal.xml.XmlNames;
import io.sqlxml.internal.xml.XmlWriter;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The element of one tag number in EXPLICIT mode, with its columns. */
final class ExplicitTag {
    final long number;
    final String name;

    /** Those that are not hidden, in column order. */
    final List<ExplicitColumn> columns;

    final List<ExplicitColumn> lists;

    private final XmlOutput output;
    private final List<ExplicitColumn> attributes;
    private final List<ExplicitColumn> content;
    private final Set<String> attributeNames = new HashSet<>();

    ExplicitTag(List<ExplicitColumn> all, XmlOutput output) {
        this.output = output;
        number = all.get(0).tag();
        name = all.get(0).element();
        columns = all.stream().filter(column -> column.form() != Form.HIDDEN).toList();
        lists = columns.stream().filter(ExplicitColumn::isList).toList();
        attributes = columns.stream()
                .filter(column -> column.form() == Form.ATTRIBUTE)
                .sorted(Comparator.comparing(column -> !XmlNames.isDeclaration(column.name())))
                .toList();
        content = columns.stream()
                .filter(column -> column.form() != Form.ATTRIBUTE)
                .sorted(Comparator.comparing(column -> !column.isOverflow()))
                .toList();
        boolean anyXmlText = false;
        for (ExplicitColumn column : all) {
            Cell cell = column.cell();
            if (!column.element().equals(name)) {
                throw cell.fault(6812, "gives tag " + number + " a second name after " + name, "Give a tag one name.");
            } else if (column.form() == Form.XMLTEXT && anyXmlText) {
                throw cell.fault(6827, "is the second xmltext column of tag " + number, "Keep one.");
            } else if (column.form() == Form.XMLTEXT && !lists.isEmpty()) {
                throw cell.fault(
                        6839, "is xmltext, and tag " + number + " has an idrefs or nmtokens column", "Keep one.");
            }
            anyXmlText |= column.form() == Form.XMLTEXT;
            boolean repeated = column.form() == Form.ATTRIBUTE && !attributeNames.add(column.name());
            boolean named = column.form() != Form.HIDDEN && !column.name().isEmpty();
            if (!output.allowMalformedXml()
                    && (repeated || !XmlNames.isQName(name) || (named && !XmlNames.isQName(column.name())))) {
                throw Failure.definition(cell.subject()
                                + (repeated ? " repeats an attribute" : " has a name that XML does not allow")
                                + ". Rename it, or set allowMalformedXml=true to write it as it is.")
                        .inColumn(cell.column().name());
            }
        }
    }

    /** Starts the element and writes its columns. */
    void open(Row row, Target target) {
        target.start(name);
        for (ExplicitColumn column : attributes) {
            Object value = column.cell().read(row);
            if (value != null) {
                target.attribute(column.name(), column.cell(), value);
            }
        }
        for (ExplicitColumn column : content) {
            try {
                write(column, column.cell().read(row), target);
            } catch (Failure failure) {
                throw column.cell().named(failure);
            }
        }
    }

    private void write(ExplicitColumn column, @Nullable Object value, Target target) {
        Cell cell = column.cell();
        XmlWriter xml = target.xml;
        if (value == null) {
            target.element(column.name(), cell, null, column.form() == Form.ELEMENTXSINIL);
            return;
        }
        boolean wrapped = !column.name().isEmpty();
        if (wrapped) {
            xml.start(column.name());
        }
        if (column.form() == Form.XMLTEXT) {
            XmlText.of(value, xml, output)
                    .writeTo(
                            xml,
                            attribute ->
                                    !wrapped && (attributeNames.contains(attribute) || target.hasDeclared(attribute)));
        } else if (column.form() == Form.CDATA) {
            xml.cdata(cell.text(value));
        } else if (column.form() == Form.XML && !cell.is(Kind.XML)) {
            String markup = output.allowMalformedXml() ? cell.text(value) : Markup.withoutDeclaration(cell.text(value));
            XmlText.check(markup, xml, output);
            xml.markup(markup);
        } else {
            cell.writeContent(xml, value);
        }
        if (wrapped) {
            xml.end();
        }
    }
}
