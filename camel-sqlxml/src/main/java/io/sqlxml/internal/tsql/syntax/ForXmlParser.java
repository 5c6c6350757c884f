package io.sqlxml.internal.tsql.syntax;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.ForXmlClause.Mode;
import io.sqlxml.internal.xml.XmlNames;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import javax.xml.XMLConstants;

/** Parses and checks the FOR XML and WITH XMLNAMESPACES clauses of a query. */
final class ForXmlParser {
    private static final Set<String> MODES = Set.of("RAW", "AUTO", "NESTED", "EXPLICIT", "PATH");
    private static final Set<String> OPTIONS = Set.of("ELEMENTS", "ROOT", "TYPE", "BINARY", "XMLDATA", "XMLSCHEMA");

    private ForXmlParser() {}

    static ForXmlClause clause(TokenStream in) {
        if (!in.lookingAtAny(MODES)) {
            throw in.expected("the mode of FOR XML (RAW, AUTO, NESTED, EXPLICIT or PATH)");
        }
        Mode mode = Mode.valueOf(in.next().upper());
        String rowName = in.lookingAt("(") ? in.inParentheses(in::string) : null;
        Map<String, String> options = new HashMap<>();
        while (in.accept(",")) {
            if (!in.lookingAtAny(OPTIONS)) {
                throw in.expected("an option of FOR XML (ELEMENTS, ROOT, TYPE, BINARY BASE64, XMLDATA or XMLSCHEMA)");
            }
            String option = in.next().upper();
            if (options.put(option, argument(option, in)) != null) {
                throw in.fault("FOR XML has the option " + option + " twice. Remove one.");
            }
        }
        ForXmlClause clause = new ForXmlClause(
                mode,
                rowName,
                options.get("ROOT"),
                options.containsKey("ELEMENTS"),
                "XSINIL".equals(options.get("ELEMENTS")),
                options.containsKey("TYPE"),
                options.containsKey("BINARY"),
                options.containsKey("XMLDATA"),
                options.get("XMLSCHEMA"));
        try {
            check(clause);
        } catch (Failure failure) {
            throw failure.atLine(in.peek(-1).line());
        }
        return clause;
    }

    private static String argument(String option, TokenStream in) {
        if (option.equals("BINARY")) {
            in.expect("BASE64");
        }
        return switch (option) {
            case "ELEMENTS" ->
                in.lookingAt("XSINIL") || in.lookingAt("ABSENT") ? in.next().upper() : "";
            case "ROOT" -> in.lookingAt("(") ? in.inParentheses(in::string) : "root";
            case "XMLSCHEMA" ->
                in.lookingAt("(") ? in.inParentheses(in::string) : "urn:schemas-microsoft-com:sql:SqlRowSet1";
            default -> "";
        };
    }

    private static void check(ForXmlClause clause) {
        Mode mode = clause.mode();
        boolean named = clause.rowName() != null;
        boolean xsd = clause.xmlSchema() != null;
        failIf(named && mode != Mode.RAW && mode != Mode.PATH, 6859, mode + " takes no row name");
        failIf(mode == Mode.EXPLICIT && clause.elements(), 6825, "EXPLICIT does not take ELEMENTS");
        failIf(mode == Mode.EXPLICIT && xsd, 3625, "EXPLICIT does not take XMLSCHEMA");
        failIf(mode == Mode.PATH && clause.hasSchema(), 6855, "PATH takes neither XMLDATA nor XMLSCHEMA");
        if (xsd && clause.xmlData()) {
            throw Failure.definition("FOR XML takes XMLDATA or XMLSCHEMA, not both. Remove one.");
        }
        failIf(clause.xmlData() && (named || clause.root() != null), 6860, "XMLDATA takes no ROOT and no row name");
        failIf("".equals(clause.root()), 6861, "ROOT cannot have an empty name");
        failIf("".equals(clause.xmlSchema()), 6862, "XMLSCHEMA cannot have an empty namespace");
        failIf(xsd && clause.rowElement().isEmpty(), 6863, "XMLSCHEMA does not go with an empty row name");
    }

    private static void failIf(boolean invalid, int number, String what) {
        if (invalid) {
            throw ForXmlClause.fault(number, "FOR XML " + what, "Correct the clause.");
        }
    }

    /** Returns the namespace URIs by prefix, in the order written. The default namespace has the empty prefix. */
    static Map<String, String> namespaces(TokenStream in) {
        Map<String, String> namespaces = new LinkedHashMap<>();
        in.expect("(");
        do {
            boolean isDefault = in.accept("DEFAULT");
            String uri = in.string();
            String prefix = "";
            if (!isDefault) {
                in.expect("AS");
                prefix = in.name();
            }
            String subject = "WITH XMLNAMESPACES: " + (isDefault ? "DEFAULT" : "the prefix " + prefix);
            if (prefix.equals("xmlns")) {
                throw ForXmlClause.fault(6871, subject + " is reserved", "Choose another.");
            } else if (!isDefault && !XmlNames.isNcName(prefix)) {
                throw ForXmlClause.fault(6870, subject + " is not an XML name", "Choose another.");
            } else if (prefix.equals("xml") != uri.equals(XMLConstants.XML_NS_URI)) {
                throw ForXmlClause.fault(6872, subject + " parts the prefix xml from its namespace", "Remove it.");
            } else if (uri.isEmpty()) {
                throw ForXmlClause.fault(6874, subject + " has an empty URI", "Give one.");
            } else if (namespaces.put(prefix, uri) != null) {
                throw ForXmlClause.fault(6869, subject + " is declared twice", "Remove one.");
            }
        } while (in.accept(","));
        in.expect(")");
        return Collections.unmodifiableMap(namespaces);
    }
}
