package io.sqlxml.internal.forxml;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.tsql.run.ResultRow;
import io.sqlxml.internal.tsql.translate.ResultColumn.Origin;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.xml.XmlNames;
import java.util.List;
import java.util.StringJoiner;

/**
 * The reference that FOR XML AUTO writes instead of a binary value when BINARY BASE64 is not given. It identifies the
 * row by its primary key: {@code dbobject/Table[@Key='value']/@Column}.
 */
record DbObjectReference(Origin origin, List<OutputColumn> key) {
    private static final String REMEDY = "Add the option BINARY BASE64.";

    static DbObjectReference of(OutputColumn column, List<OutputColumn> key) {
        Origin origin = column.metadata().origin();
        if (origin == null) {
            throw column.fault(6830, "is binary and computed, so nothing can refer to it", REMEDY);
        } else if (key.isEmpty()) {
            throw column.fault(
                    6831, "is binary, and a reference to it needs the whole primary key of its table selected", REMEDY);
        } else if (key.stream().anyMatch(part -> part.is(ValueKind.BINARY))) {
            throw column.fault(6832, "is binary, and no reference can be made with a binary key", REMEDY);
        }
        return new DbObjectReference(origin, key);
    }

    String text(ResultRow row) {
        StringJoiner tests = new StringJoiner("%20and%20", "[", "]");
        for (OutputColumn part : key) {
            Object value = part.read(row);
            tests.add("@"
                    + XmlNames.encode(requireNonNull(part.metadata().origin()).column()) + "='"
                    + (value == null ? "" : part.text(value)) + "'");
        }
        return "dbobject/" + XmlNames.encode(origin.source().table()) + tests + "/@" + XmlNames.encode(origin.column());
    }
}
