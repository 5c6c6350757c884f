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
        OutputColumn outputColumn,
        String element,
        long tag,
        String name,
        Directive directive,
        @Nullable String idType) {

    private static final Set<String> ID_TYPES = Set.of("id", "idref", "nmtoken", "idrefs", "nmtokens");
    private static final Set<String> DIRECTIVES = Set.of("element", "elementxsinil", "xml", "cdata", "xmltext");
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

    static ExplicitColumn of(OutputColumn outputColumn, ForXmlClause clause) {
        String[] parts =
                Objects.requireNonNullElse(outputColumn.metadata().name(), "").split("!", -1);
        if (parts.length < 2 || parts.length > 5 || parts[0].isEmpty() || !parts[1].matches("0*[1-9]\\d{0,17}")) {
            throw outputColumn.fault(6802, "is not named as EXPLICIT needs", "Write Element!TagNumber!Name!Directive.");
        }
        String name = parts.length > 2 ? parts[2] : "";
        String idType = null;
        Directive directive = null;
        boolean hidden = false;
        for (int i = 3; i < parts.length; i++) {
            String word = parts[i].toLowerCase(Locale.ROOT);
            if (ID_TYPES.contains(word)) {
                failIf(idType != null, outputColumn, 6813, "has two ID types");
                idType = word;
            } else if (DIRECTIVES.contains(word)) {
                failIf(
                        directive != null,
                        outputColumn,
                        6817,
                        "has two of element, elementxsinil, xml, cdata and xmltext");
                directive = Directive.valueOf(word.toUpperCase(Locale.ROOT));
            } else if (word.equals("hide")) {
                failIf(hidden, outputColumn, 6835, "has hide twice");
                hidden = true;
            } else {
                failIf(!word.isEmpty(), outputColumn, 6824, "has the unknown directive " + parts[i]);
            }
        }
        if (idType != null) {
            failIf(name.isEmpty(), outputColumn, 6814, "has an ID type but no name");
            failIf(hidden, outputColumn, 6815, "has an ID type and is hidden");
            failIf(
                    directive == Directive.CDATA || directive == Directive.XML || directive == Directive.XMLTEXT,
                    outputColumn,
                    6816,
                    "has an ID type with cdata, xml or xmltext");
        }
        if (hidden) {
            directive = Directive.HIDDEN;
        } else if (directive == null || (directive == Directive.ELEMENTXSINIL && name.isEmpty())) {
            directive = name.isEmpty() || outputColumn.is(ValueKind.XML) ? Directive.ELEMENT : Directive.ATTRIBUTE;
        }
        checkType(outputColumn, directive, clause);
        return new ExplicitColumn(outputColumn, parts[0], Long.parseLong(parts[1]), name, directive, idType);
    }

    private static void checkType(OutputColumn outputColumn, Directive directive, ForXmlClause clause) {
        failIf(
                directive == Directive.CDATA && outputColumn.is(ValueKind.XML),
                outputColumn,
                6843,
                "is of the xml type, which cdata does not take");

        boolean text = outputColumn.is(ValueKind.TEXT)
                || outputColumn.is(ValueKind.XML)
                || outputColumn.is(ValueKind.OTHER)
                || outputColumn.metadata().type().equals(ResultColumn.ONLY_NULL);
        failIf(
                directive == Directive.XMLTEXT && !text,
                outputColumn,
                6828,
                "is xmltext, which needs a string or the xml type");
        if (directive != Directive.HIDDEN && outputColumn.is(ValueKind.BINARY) && !clause.base64()) {
            throw outputColumn.fault(6829, "is binary", "Add the option BINARY BASE64.");
        }
    }

    private static void failIf(boolean invalid, OutputColumn outputColumn, int number, String what) {
        if (invalid) {
            throw outputColumn.fault(number, what, REMEDY);
        }
    }

    boolean isList() {
        return "idrefs".equals(idType) || "nmtokens".equals(idType);
    }

    /** Whether its attributes and content are merged into the element of its tag. */
    boolean isOverflow() {
        return directive == Directive.XMLTEXT && name.isEmpty();
    }
}
