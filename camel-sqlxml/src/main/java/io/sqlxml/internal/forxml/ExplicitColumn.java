package io.sqlxml.internal.forxml;

import io.sqlxml.internal.tsql.syntax.ForXmlClause;
import io.sqlxml.internal.tsql.translate.ResultColumn;
import io.sqlxml.internal.value.ValueKind;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A column of a FOR XML EXPLICIT query, parsed from its name: {@code Element!Tag[!Name[!Directive[!Directive]]]}.
 *
 * @param name the name of its attribute or child element, or empty if it has none
 * @param idType {@code id}, {@code idref}, {@code nmtoken}, {@code idrefs}, {@code nmtokens} or null
 */
record ExplicitColumn(
        OutputColumn cell,
        String element,
        long tag,
        String name,
        Directive form,
        @Nullable String idType) {

    private static final Set<String> ID_TYPES = Set.of("id", "idref", "nmtoken", "idrefs", "nmtokens");
    private static final Set<String> FORMS = Set.of("element", "elementxsinil", "xml", "cdata", "xmltext");
    private static final String REMEDY = "Correct its directives.";

    /** How the value is written. */
    enum Directive {
        ATTRIBUTE,
        ELEMENT,
        ELEMENTXSINIL,
        XML,
        CDATA,
        XMLTEXT,
        HIDDEN
    }

    static ExplicitColumn of(OutputColumn cell, ForXmlClause clause) {
        String[] parts = Objects.requireNonNullElse(cell.column().name(), "").split("!", -1);
        if (parts.length < 2 || parts.length > 5 || parts[0].isEmpty() || !parts[1].matches("0*[1-9]\\d{0,17}")) {
            throw cell.fault(6802, "is not named as EXPLICIT needs", "Write Element!TagNumber!Name!Directive.");
        }
        String name = parts.length > 2 ? parts[2] : "";
        String idType = null;
        Directive form = null;
        boolean hidden = false;
        for (int i = 3; i < parts.length; i++) {
            String word = parts[i].toLowerCase(Locale.ROOT);
            if (ID_TYPES.contains(word)) {
                refuse(idType != null, cell, 6813, "has two ID types");
                idType = word;
            } else if (FORMS.contains(word)) {
                refuse(form != null, cell, 6817, "has two of element, elementxsinil, xml, cdata and xmltext");
                form = Directive.valueOf(word.toUpperCase(Locale.ROOT));
            } else if (word.equals("hide")) {
                refuse(hidden, cell, 6835, "has hide twice");
                hidden = true;
            } else {
                refuse(!word.isEmpty(), cell, 6824, "has the unknown directive " + parts[i]);
            }
        }
        if (idType != null) {
            refuse(name.isEmpty(), cell, 6814, "has an ID type but no name");
            refuse(hidden, cell, 6815, "has an ID type and is hidden");
            refuse(
                    form == Directive.CDATA || form == Directive.XML || form == Directive.XMLTEXT,
                    cell,
                    6816,
                    "has an ID type with cdata, xml or xmltext");
        }
        if (hidden) {
            form = Directive.HIDDEN;
        } else if (form == null || (form == Directive.ELEMENTXSINIL && name.isEmpty())) {
            form = name.isEmpty() || cell.is(ValueKind.XML) ? Directive.ELEMENT : Directive.ATTRIBUTE;
        }
        checkType(cell, form, clause);
        return new ExplicitColumn(cell, parts[0], Long.parseLong(parts[1]), name, form, idType);
    }

    private static void checkType(OutputColumn cell, Directive form, ForXmlClause clause) {
        refuse(
                form == Directive.CDATA && cell.is(ValueKind.XML),
                cell,
                6843,
                "is of the xml type, which cdata does not take");

        boolean text = cell.is(ValueKind.TEXT)
                || cell.is(ValueKind.XML)
                || cell.is(ValueKind.OTHER)
                || cell.column().type().equals(ResultColumn.ONLY_NULL);
        refuse(form == Directive.XMLTEXT && !text, cell, 6828, "is xmltext, which needs a string or the xml type");
        if (form != Directive.HIDDEN && cell.is(ValueKind.BINARY) && !clause.base64()) {
            throw cell.fault(6829, "is binary", "Add the option BINARY BASE64.");
        }
    }

    private static void refuse(boolean faulty, OutputColumn cell, int number, String what) {
        if (faulty) {
            throw cell.fault(number, what, REMEDY);
        }
    }

    boolean isList() {
        return "idrefs".equals(idType) || "nmtokens".equals(idType);
    }

    /** Whether its attributes and content are merged into the element of its tag. */
    boolean isOverflow() {
        return form == Directive.XMLTEXT && name.isEmpty();
    }
}
