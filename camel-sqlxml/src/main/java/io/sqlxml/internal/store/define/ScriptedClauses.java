package io.sqlxml.internal.store.define;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.StoreSql;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.tsql.syntax.Token;
import io.sqlxml.internal.tsql.syntax.Token.Category;
import io.sqlxml.internal.tsql.syntax.TokenStream;
import java.sql.SQLException;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Translates the parts that T-SQL's definitions of tables and indexes share: names, expressions, keys and storage
 * options. Where and how SQL Server stores an object means nothing on another database, so that is left out.
 */
final class ScriptedClauses {
    private static final Set<String> LOCAL_TIME = Set.of("GETDATE", "SYSDATETIME");
    private static final Set<String> UTC_TIME = Set.of("GETUTCDATE", "SYSUTCDATETIME");
    private static final Set<String> NEW_UUID = Set.of("NEWID", "NEWSEQUENTIALID");
    private static final Set<String> FILE_GROUPS = Set.of("ON", "TEXTIMAGE_ON", "FILESTREAM_ON");

    private final StatementParser parser;
    private final TokenStream in;
    private final Session session;
    private final StoreSql sql;

    ScriptedClauses(StatementParser parser, Session session) {
        this.parser = parser;
        this.in = parser.in();
        this.session = session;
        this.sql = session.dialect().storeSql();
    }

    String quoted(String name) {
        return session.dialect().ddl().name(name);
    }

    /** The quoted name of a table, which need not exist. */
    String table(TableName name) throws SQLException {
        Catalog catalog = new Catalog(session);
        Table found = catalog.find(name).orElse(null);
        return found != null
                ? found.sql()
                : sql.object(catalog.findSchema(name.schema()).orElse(String.valueOf(name.schema())), name.name());
    }

    /** Reads {@code (a ASC, b DESC)}. Only an index keeps the directions, which not every database takes in a key. */
    String columns(boolean directions) {
        return in
                .inParentheses(() -> in.list(() -> {
                    String name = quoted(parser.name());
                    return !in.accept("ASC") && in.accept("DESC") && directions ? name + " DESC" : name;
                }))
                .stream()
                .collect(Collectors.joining(", ", "(", ")"));
    }

    boolean seesConstraint() {
        return in.lookingAtAny(Set.of("CONSTRAINT", "PRIMARY", "UNIQUE", "FOREIGN", "REFERENCES", "CHECK"));
    }

    /** Reads a constraint after its name. {@code column} is the quoted column in whose definition it stands, if any. */
    String constraint(@Nullable String column) throws SQLException {
        if (in.accept("CHECK")) {
            in.accept("NOT", "FOR", "REPLICATION");
            return "CHECK " + operand();
        } else if (in.lookingAt("PRIMARY") || in.lookingAt("UNIQUE")) {
            String kind =
                    in.accept("PRIMARY", "KEY") ? "PRIMARY KEY" : in.next().text();
            skipClustering();
            String key = kind + " " + ownColumns(column);
            skipStorage();
            return key;
        }
        in.accept("FOREIGN", "KEY");
        String own = ownColumns(column);
        in.expect("REFERENCES");
        StringBuilder key = new StringBuilder("FOREIGN KEY " + own + " REFERENCES " + table(parser.qualifiedName()));
        key.append(in.lookingAt("(") ? " " + columns(false) : "");
        while (in.accept("ON")) {
            key.append(" ON ").append(in.next().text());
            key.append(
                    in.lookingAt("NO") || in.lookingAt("SET") ? " " + in.next().text() : "");
            key.append(' ').append(in.next().text());
        }
        in.accept("NOT", "FOR", "REPLICATION");
        return key.toString();
    }

    private String ownColumns(@Nullable String column) {
        return column == null || in.lookingAt("(") ? columns(false) : "(" + column + ")";
    }

    void skipClustering() {
        if (!in.accept("CLUSTERED")) {
            in.accept("NONCLUSTERED");
        }
    }

    void skipStorage() {
        while (in.lookingAt("WITH") || in.lookingAtAny(FILE_GROUPS)) {
            if (in.accept("WITH", "FILLFACTOR", "=") || !in.next().is("WITH")) {
                in.next();
            }
            if (in.lookingAt("(")) {
                in.skipParentheses();
            }
        }
    }

    /** Returns an operand as a default. A bit is a boolean on other databases, which takes no number. */
    static String asDefault(String value, boolean bit) {
        String bare = value.replaceAll("[()' ]", "");
        return "(" + (bit && bare.matches("[01]") ? bare.equals("1") ? "TRUE" : "FALSE" : value) + ")";
    }

    /** Reads a literal, a call or anything in parentheses. */
    String operand() {
        StringJoiner text = new StringJoiner(" ");
        int open = 0;
        boolean more;
        do {
            if (parser.atEnd()) {
                throw in.expected(open > 0 ? ")" : "a value");
            }
            Token token = in.peek();
            open += token.is("(") ? 1 : token.is(")") ? -1 : 0;
            text.add(token());
            more = token.is("-") || token.is("+") || (token.category() == Category.WORD && in.lookingAt("("));
        } while (open > 0 || more);
        return text.toString();
    }

    /** Translates the next token of an expression. */
    String token() {
        if (in.peek(1).is("(") && in.peek(2).is(")")) {
            String function = in.lookingAtAny(LOCAL_TIME)
                    ? "LOCALTIMESTAMP(6)"
                    : in.lookingAtAny(UTC_TIME) ? sql.utcTimestamp() : in.lookingAtAny(NEW_UUID) ? sql.newUuid() : null;
            if (function != null) {
                in.next();
                in.skipParentheses();
                return "(" + function + ")";
            }
        }
        Token token = in.next();
        return switch (token.category()) {
            case NAME -> quoted(token.text());
            case STRING -> sql.literal(token.text());
            case BYTES -> sql.bytes(token.text());
            default -> parser.since(token.start());
        };
    }
}
