package io.sqlxml.internal.forxml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.forxml.ExplicitColumn.Directive;
import io.sqlxml.internal.tsql.run.ResultRow;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.xml.Markup;
import io.sqlxml.internal.xml.XmlNames;
import io.sqlxml.internal.xml.XmlWriter;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes the element for one tag number of a FOR XML EXPLICIT query, from the columns that have that number. */
final class ExplicitTag {
    final long number;
    final String name;

    /** The columns that are not hidden, in the order of the select list. */
    final List<ExplicitColumn> columns;

    final List<ExplicitColumn> lists;

    private final OutputSettings output;
    private final List<ExplicitColumn> attributes;
    private final List<ExplicitColumn> content;
    private final Set<String> attributeNames = new HashSet<>();

    ExplicitTag(List<ExplicitColumn> all, OutputSettings output) {
        this.output = output;
        number = all.get(0).tag();
        name = all.get(0).element();
        columns = all.stream()
                .filter(column -> column.directive() != Directive.HIDDEN)
                .toList();
        lists = columns.stream().filter(ExplicitColumn::isList).toList();
        attributes = columns.stream()
                .filter(column -> column.directive() == Directive.ATTRIBUTE)
                .sorted(Comparator.comparing(column -> !XmlNames.isDeclaration(column.name())))
                .toList();
        content = columns.stream()
                .filter(column -> column.directive() != Directive.ATTRIBUTE)
                .sorted(Comparator.comparing(column -> !column.isOverflow()))
                .toList();
        boolean anyXmlText = false;
        for (ExplicitColumn column : all) {
            OutputColumn outputColumn = column.outputColumn();
            if (!column.element().equals(name)) {
                throw outputColumn.fault(
                        6812, "gives tag " + number + " a second name after " + name, "Give a tag one name.");
            } else if (column.directive() == Directive.XMLTEXT && anyXmlText) {
                throw outputColumn.fault(6827, "is the second xmltext column of tag " + number, "Keep one.");
            } else if (column.directive() == Directive.XMLTEXT && !lists.isEmpty()) {
                throw outputColumn.fault(
                        6839, "is xmltext, and tag " + number + " has an idrefs or nmtokens column", "Keep one.");
            }
            anyXmlText |= column.directive() == Directive.XMLTEXT;
            boolean repeated = column.directive() == Directive.ATTRIBUTE && !attributeNames.add(column.name());
            boolean named =
                    column.directive() != Directive.HIDDEN && !column.name().isEmpty();
            if (!output.allowMalformedXml()
                    && (repeated || !XmlNames.isQName(name) || (named && !XmlNames.isQName(column.name())))) {
                throw Failure.definition(outputColumn.subject()
                                + (repeated ? " repeats an attribute" : " has a name that XML does not allow")
                                + ". Rename it, or set allowMalformedXml=true to write it as it is.")
                        .inColumn(outputColumn.metadata().name());
            }
        }
    }

    /** Starts the element and writes its columns. */
    void open(ResultRow row, ElementWriter elements) {
        elements.start(name);
        for (ExplicitColumn column : attributes) {
            Object value = column.outputColumn().read(row);
            if (value != null) {
                elements.attribute(column.name(), column.outputColumn(), value);
            }
        }
        for (ExplicitColumn column : content) {
            try {
                write(column, column.outputColumn().read(row), elements);
            } catch (Failure failure) {
                throw column.outputColumn().withColumnName(failure);
            }
        }
    }

    private void write(ExplicitColumn column, @Nullable Object value, ElementWriter elements) {
        OutputColumn outputColumn = column.outputColumn();
        XmlWriter xml = elements.xml;
        if (value == null) {
            elements.element(column.name(), outputColumn, null, column.directive() == Directive.ELEMENTXSINIL);
            return;
        }
        boolean wrapped = !column.name().isEmpty();
        if (wrapped) {
            xml.start(column.name());
        }
        if (column.directive() == Directive.XMLTEXT) {
            try {
                XmlTextValue.of(value, xml, output)
                        .writeTo(
                                xml,
                                attribute -> !wrapped
                                        && (attributeNames.contains(attribute) || elements.hasDeclared(attribute)));
            } catch (Failure malformed) {
                xml.reject(outputColumn.withColumnName(malformed));
            }
        } else if (column.directive() == Directive.CDATA) {
            xml.cdata(outputColumn.text(value));
        } else if (column.directive() == Directive.XML && !outputColumn.is(ValueKind.XML)) {
            String markup = output.allowMalformedXml()
                    ? outputColumn.text(value)
                    : Markup.withoutDeclaration(outputColumn.text(value));
            XmlTextValue.writeMarkup(markup, xml, output);
        } else {
            outputColumn.writeContent(xml, value);
        }
        if (wrapped) {
            xml.end();
        }
    }
}
