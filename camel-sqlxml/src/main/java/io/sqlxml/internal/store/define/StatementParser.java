package io.sqlxml.internal.store.define;

import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.tsql.syntax.Token;
import io.sqlxml.internal.tsql.syntax.TokenStream;
import java.sql.SQLException;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The text and tokens of one DDL statement, with the parsing rules that several kinds of statement share. */
record StatementParser(String text, TokenStream in) {
    /** A parsed statement, ready to run. {@code schema} is the qualifier of the object it names, if there is one. */
    record Action(@Nullable String schema, ChangeStep step) {}

    @FunctionalInterface
    interface ChangeStep {
        void run(SchemaChange change) throws SQLException;
    }

    /**
     * The type {@code xml}, or {@code xml(DOCUMENT|CONTENT collection)}. Both components are empty if it is untyped.
     */
    record XmlType(TableName collection, String facet) {}

    StatementParser(String text) {
        this(text, new TokenStream(text));
    }

    /** Reads a name. Reserved words are accepted too, since the grammar allows only a name wherever this is called. */
    String name() {
        return in.lookingAt(Token.Category.WORD) ? in.next().text() : in.name();
    }

    TableName qualifiedName() {
        TableName name = new TableName(null, name());
        while (in.accept(".")) {
            name = new TableName(in.accept(".") ? null : name.name(), name());
        }
        return name;
    }

    boolean atEnd() {
        return in.lookingAt(Token.Category.END);
    }

    void end() {
        if (!atEnd()) {
            throw in.expected("the end of the statement, a ; or a GO line,");
        }
    }

    /** Skips SQL Server's {@code WITH (...)} storage options and file group, and expects the end of the statement. */
    void endAfterOptions() {
        if (in.accept("WITH")) {
            in.skipParentheses();
        }
        if (in.accept("ON")) {
            name();
        }
        end();
    }

    /** The text from that offset to the end of the last token read. */
    String since(int start) {
        return text.substring(start, in.peek(-1).end());
    }

    String rest() {
        int start = in.peek().start();
        while (!atEnd()) {
            in.next();
        }
        return start < in.peek(-1).end() ? since(start) : "";
    }

    /** Whether the rest of the statement calls an xml method. */
    boolean hasMethodAhead() {
        for (int i = 0; in.peek(i).category() != Token.Category.END; i++) {
            if (in.peek(i).is(".")
                    && in.peek(i + 2).is("(")
                    && Stream.of("value", "query", "exist", "nodes", "modify").anyMatch(in.peek(i + 1)::is)) {
                return true;
            }
        }
        return false;
    }

    boolean seesXmlType(int ahead) {
        Token token = in.peek(ahead);
        return token.is("xml")
                || (token.category() == Token.Category.NAME && token.text().equalsIgnoreCase("xml"));
    }

    XmlType xmlType() {
        in.next();
        if (!in.accept("(")) {
            return new XmlType(new TableName(null, ""), "");
        }
        boolean faceted = (in.lookingAt("DOCUMENT") || in.lookingAt("CONTENT"))
                && !in.peek(1).is(")")
                && !in.peek(1).is(".");
        String facet = faceted ? in.next().text().toUpperCase(Locale.ROOT) : "CONTENT";
        XmlType type = new XmlType(qualifiedName(), facet);
        in.expect(")");
        return type;
    }

    /** Moves to the next comma or closing parenthesis of this level. */
    void skipItem() {
        while (!atEnd() && !in.lookingAt(",") && !in.lookingAt(")")) {
            if (in.lookingAt("(")) {
                in.skipParentheses();
            } else {
                in.next();
            }
        }
    }
}
