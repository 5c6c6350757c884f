package io.sqlxml.internal.store.define;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.StoreSql;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.define.StatementParser.Action;
import io.sqlxml.internal.store.table.XmlStore;
import io.sqlxml.internal.tsql.syntax.TokenStream;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The script of a {@code sqlxml:define} endpoint. It is split into statements at once, but each is parsed only when it
 * runs, since its meaning depends on the database: SQL Server runs it as written, and on the others the store emulates
 * the xml statements. Thread-safe.
 */
public final class DefinitionScript {
    private static final Pattern DDL_VERB = Pattern.compile("(?i)(?:CREATE|ALTER|DROP)\\b");

    private final List<ScriptStatement> statements;
    private final XmlStore store;

    public DefinitionScript(String script, XmlStore store) {
        this.statements = ScriptStatement.split(script);
        this.store = store;
    }

    /**
     * Runs the statements in order. The first that fails is undone and stops the script; earlier ones stay committed.
     */
    public void run() {
        try (Session session = store.database().open()) {
            session.refuseIfJoined("sqlxml:define");
            for (ScriptStatement statement : statements) {
                String failureText = "The statement at line " + statement.line() + " of the script failed";
                try {
                    runOrTranslate(session, statement.text());
                } catch (SQLException e) {
                    Failure failure = session.dialect().failure(failureText, e);
                    // SQLState class 42 means bad syntax or an unknown name, so a retry cannot help.
                    throw String.valueOf(e.getSQLState()).startsWith("42")
                            ? Failure.definition(failureText + " (SQLState " + e.getSQLState() + "): "
                                            + Failure.sensitive(e.getMessage()))
                                    .causedBy(e)
                            : failure;
                } catch (Failure failure) {
                    throw failure.withText(failureText + ". ", "");
                }
            }
        }
    }

    /**
     * A statement that the database accepts keeps the meaning that it has there. Only one that the database refuses is
     * read as T-SQL, which is safe because a failed statement leaves no trace.
     */
    private void runOrTranslate(Session session, String written) throws SQLException {
        if (session.dialect().storeSql().hasXmlMethods()) {
            run(session, written);
            return;
        }
        // Comments may follow the preamble, and splitting again drops them.
        for (ScriptStatement statement : ScriptStatement.split(ScriptedDefinition.withoutPreamble(written))) {
            String text = statement.text();
            if (!text.equals(written)) {
                runOrTranslate(session, text);
                continue;
            }
            try {
                run(session, text);
            } catch (SQLException refused) {
                run(session, translated(session, text, refused));
            }
        }
    }

    private static String translated(Session session, String text, SQLException refused) throws SQLException {
        StatementParser parser = isNotUnderstood(refused) ? tokenise(text) : null;
        ScriptedDefinition scripted = parser == null ? null : new ScriptedDefinition(parser, session);
        try {
            String translated = scripted != null && scripted.mayBeTsql() ? scripted.translate() : null;
            if (translated == null) {
                throw refused;
            }
            return translated;
        } catch (Failure notTsql) {
            throw notTsql.withText(
                    "", " As it is written, the database refuses it: " + Failure.sensitive(refused.getMessage()));
        }
    }

    /** Whether the database has refused a statement for its syntax, or for a type, function or schema that it lacks. */
    private static boolean isNotUnderstood(SQLException refused) {
        return String.valueOf(refused.getSQLState()).matches("(42|3F|HY00[04]|900).*");
    }

    private void run(Session session, String text) throws SQLException {
        StoreSql sql = session.dialect().storeSql();
        StatementParser parser = DDL_VERB.matcher(text).lookingAt() ? tokenise(text) : null;
        if (parser != null && sql.hasXmlMethods()) {
            refuseExtensions(parser);
        }
        if (parser == null || sql.hasXmlMethods()) {
            executeAsWritten(session, text);
            return;
        }
        sql.readCommitted(session);
        Action action =
                Objects.requireNonNullElse(read(parser), new Action(null, change -> executeAsWritten(session, text)));
        String schema = new Catalog(session)
                .findSchema(action.schema())
                .orElseThrow(() -> Failure.definition(
                        "There is no schema " + action.schema() + ". Create it, or correct the name."));
        session.commit();
        sql.exclusivelyAcrossCommits(store.database(), session, schema, () -> {
            SchemaChange change = null;
            try {
                session.commit();
                change = new SchemaChange(session, store, schema);
                action.step().run(change);
                change.finish();
            } catch (SQLException | RuntimeException e) {
                if (change != null) {
                    change.abort(e);
                }
                session.connection().rollback();
                throw e;
            }
        });
    }

    /** Returns null if the text cannot be tokenised as T-SQL, like a PostgreSQL function with a dollar-quoted body. */
    private static @Nullable StatementParser tokenise(String text) {
        try {
            return new StatementParser(text);
        } catch (Failure notTsql) {
            return null;
        }
    }

    private static void refuseExtensions(StatementParser parser) {
        if (parser.in().lookingAt("CREATE", "PROPERTY", "TABLE")
                || (parser.in().lookingAt("ALTER", "TABLE") && parser.hasMethodAhead())) {
            throw Failure.definition(
                    "SQL Server has no property tables, and takes no xml method in a computed column or CHECK."
                            + " Write a function or a trigger there.");
        }
    }

    /** Parses a statement that the store handles. Returns null for one that goes to the database unchanged. */
    private static @Nullable Action read(StatementParser parser) {
        TokenStream in = parser.in();
        if (in.accept("CREATE", "XML", "SCHEMA", "COLLECTION")) {
            return CollectionStatements.create(parser);
        } else if (in.accept("ALTER", "XML", "SCHEMA", "COLLECTION")) {
            return CollectionStatements.alter(parser);
        } else if (in.accept("DROP", "XML", "SCHEMA", "COLLECTION")) {
            return CollectionStatements.drop(parser);
        } else if (in.accept("CREATE", "TABLE")) {
            return TableStatements.create(parser);
        } else if (in.accept("ALTER", "TABLE")) {
            return AlterTableStatement.read(parser);
        } else if (in.accept("DROP", "TABLE")) {
            return TableStatements.drop(parser);
        } else if (in.accept("CREATE", "PROPERTY", "TABLE")) {
            return ExtensionStatements.createPropertyTable(parser);
        }
        return readIndex(parser);
    }

    private static @Nullable Action readIndex(StatementParser parser) {
        TokenStream in = parser.in();
        if (in.accept("CREATE", "PRIMARY", "XML", "INDEX")) {
            return IndexStatements.createPrimary(parser);
        } else if (in.accept("CREATE", "XML", "INDEX")) {
            return IndexStatements.createSecondary(parser);
        } else if (in.accept("CREATE", "INDEX") || in.accept("CREATE", "UNIQUE", "INDEX")) {
            return IndexStatements.createPlain(parser);
        } else if (in.accept("ALTER", "INDEX")) {
            return IndexStatements.alter(parser);
        } else if (in.accept("DROP", "INDEX")) {
            return IndexStatements.drop(parser);
        } else if (in.accept("CREATE", "FULLTEXT", "INDEX", "ON")) {
            return IndexStatements.createFullText(parser);
        } else if (in.accept("DROP", "FULLTEXT", "INDEX", "ON")) {
            return IndexStatements.dropFullText(parser);
        }
        // A full-text catalog only groups indexes, so these statements are accepted and do nothing.
        return in.lookingAt("CREATE", "FULLTEXT", "CATALOG") || in.lookingAt("DROP", "FULLTEXT", "CATALOG")
                ? new Action(null, change -> {})
                : null;
    }

    /** Runs a statement in auto-commit mode, since some statements are not allowed inside a transaction. */
    static void executeAsWritten(Session session, String text) throws SQLException {
        session.commit();
        session.connection().setAutoCommit(true);
        try (Session.SqlCleanup unused = () -> session.connection().setAutoCommit(false)) {
            session.execute(text);
        }
    }
}
