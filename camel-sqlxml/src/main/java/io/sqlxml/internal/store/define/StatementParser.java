package io.sqlxml.internal.store.define;

import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.tsql.syntax.Token;
import io.sqlxml.internal.tsql.syntax.TokenStream;
import java.sql.SQLException;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A statement that is being read. */
record StatementParser(String text, TokenStream in) {
    /** What a statement does, in the schema of the object that it names. */
    record Action(@Nullable String schema, ChangeStep step) {}

    @FunctionalInterface
    interface ChangeStep {
        void run(SchemaChange change) throws SQLException;
    }

    /** The type {@code xml}. Both parts are empty if it is untyped. */
    record XmlType(TableName collection, String facet) {}

    StatementParser(String text) {
        this(text, new TokenStream(text));
    }

    /** In these places any word is a name, reserved or not. */
    String name() {
        return in.sees(Token.Category.WORD) ? in.next().text() : in.name();
    }

    TableName qualifiedName() {
        TableName name = new TableName(null, name());
        while (in.take(".")) {
            name = new TableName(in.take(".") ? null : name.name(), name());
        }
        return name;
    }

    boolean atEnd() {
        return in.sees(Token.Category.END);
    }

    void end() {
        if (!atEnd()) {
            throw in.expected("the end of the statement, a ; or a GO line,");
        }
    }

    /** Passes over SQL Server's storage options. */
    void endAfterOptions() {
        if (in.take("WITH")) {
            in.skipParentheses();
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

    /** Whether a method is called anywhere after this place. */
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
        if (!in.take("(")) {
            return new XmlType(new TableName(null, ""), "");
        }
        boolean faceted = (in.sees("DOCUMENT") || in.sees("CONTENT"))
                && !in.peek(1).is(")")
                && !in.peek(1).is(".");
        String facet = faceted ? in.next().text().toUpperCase(Locale.ROOT) : "CONTENT";
        XmlType type = new XmlType(qualifiedName(), facet);
        in.expect(")");
        return type;
    }

    /** Moves to the next comma or closing parenthesis of this level. */
    void skipItem() {
        while (!atEnd() && !in.sees(",") && !in.sees(")")) {
            if (in.sees("(")) {
                in.skipParentheses();
            } else {
                in.next();
            }
        }
    }
}
