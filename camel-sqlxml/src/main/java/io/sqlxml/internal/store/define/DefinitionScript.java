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

/** A script of definitions. Each statement is read when its turn comes, since what it means depends on the database. Thread-safe. */
public final class DefinitionScript {
    private static final Pattern MAY_BE_OURS = Pattern.compile("(?i)(?:CREATE|ALTER|DROP)\\b");

    private final List<ScriptStatement> statements;
    private final XmlStore store;

    public DefinitionScript(String script, XmlStore store) {
        this.statements = ScriptStatement.split(script);
        this.store = store;
    }

    /** The first statement to fail stops the script and leaves no trace. Earlier ones stay. */
    public void run() {
        try (Session session = store.database().open()) {
            session.refuseIfJoined("sqlxml:define");
            for (ScriptStatement statement : statements) {
                String place = "The statement at line " + statement.line() + " of the script failed";
                try {
                    run(session, statement.text());
                } catch (SQLException e) {
                    Failure failure = session.dialect().failure(place, e);
                    // Class 42 is that of bad syntax and unknown names, which another try cannot mend.
                    throw String.valueOf(e.getSQLState()).startsWith("42")
                            ? Failure.definition(place + " (SQLState " + e.getSQLState() + "): "
                                            + Failure.sensitive(e.getMessage()))
                                    .causedBy(e)
                            : failure;
                } catch (Failure failure) {
                    throw failure.reworded(place + ". ", "");
                }
            }
        }
    }

    private void run(Session session, String text) throws SQLException {
        StoreSql sql = session.dialect().storeSql();
        StatementParser source = MAY_BE_OURS.matcher(text).lookingAt() ? tokens(text) : null;
        if (source != null && sql.hasXmlMethods()) {
            refuseOurForms(source);
        }
        if (source == null || sql.hasXmlMethods()) {
            asWritten(session, text);
            return;
        }
        sql.readCommitted(session);
        Action action = Objects.requireNonNullElse(read(source), new Action(null, change -> asWritten(session, text)));
        String schema = new Catalog(session)
                .findSchema(action.schema())
                .orElseThrow(() -> Failure.definition(
                        "There is no schema " + action.schema() + ". Create it, or correct the name."));
        session.commit();
        sql.exclusively(session, schema, () -> {
            SchemaChange change = null;
            try {
                session.commit();
                change = new SchemaChange(session, store, schema);
                action.step().run(change);
                change.finish();
            } catch (SQLException | RuntimeException e) {
                if (change != null) {
                    change.abandon(e);
                }
                session.connection().rollback();
                throw e;
            }
        });
    }

    /** Null for what only the database can read, such as a function with a body in dollar quotes. */
    private static @Nullable StatementParser tokens(String text) {
        try {
            return new StatementParser(text);
        } catch (Failure notTsql) {
            return null;
        }
    }

    private static void refuseOurForms(StatementParser source) {
        if (source.in().sees("CREATE", "PROPERTY", "TABLE")
                || (source.in().sees("ALTER", "TABLE") && source.hasMethodAhead())) {
            throw Failure.definition(
                    "SQL Server has no property tables, and takes no xml method in a computed column or CHECK."
                            + " Write a function or a trigger there.");
        }
    }

    /** Null if the statement is the database's own. */
    private static @Nullable Action read(StatementParser source) {
        TokenStream in = source.in();
        if (in.take("CREATE", "XML", "SCHEMA", "COLLECTION")) {
            return CollectionStatements.create(source);
        } else if (in.take("ALTER", "XML", "SCHEMA", "COLLECTION")) {
            return CollectionStatements.alter(source);
        } else if (in.take("DROP", "XML", "SCHEMA", "COLLECTION")) {
            return CollectionStatements.drop(source);
        } else if (in.take("CREATE", "TABLE")) {
            return TableStatements.create(source);
        } else if (in.take("ALTER", "TABLE")) {
            return AlterTableStatement.read(source);
        } else if (in.take("DROP", "TABLE")) {
            return TableStatements.drop(source);
        } else if (in.take("CREATE", "PROPERTY", "TABLE")) {
            return DerivedDataStatements.createPropertyTable(source);
        }
        return readIndex(source);
    }

    private static @Nullable Action readIndex(StatementParser source) {
        TokenStream in = source.in();
        if (in.take("CREATE", "PRIMARY", "XML", "INDEX")) {
            return IndexStatements.createPrimary(source);
        } else if (in.take("CREATE", "XML", "INDEX")) {
            return IndexStatements.createSecondary(source);
        } else if (in.take("CREATE", "INDEX") || in.take("CREATE", "UNIQUE", "INDEX")) {
            return IndexStatements.createPlain(source);
        } else if (in.take("ALTER", "INDEX")) {
            return IndexStatements.alter(source);
        } else if (in.take("DROP", "INDEX")) {
            return IndexStatements.drop(source);
        } else if (in.take("CREATE", "FULLTEXT", "INDEX", "ON")) {
            return IndexStatements.createFullText(source);
        } else if (in.take("DROP", "FULLTEXT", "INDEX", "ON")) {
            return IndexStatements.dropFullText(source);
        }
        // A full-text catalog only groups indexes.
        return in.sees("CREATE", "FULLTEXT", "CATALOG") || in.sees("DROP", "FULLTEXT", "CATALOG")
                ? new Action(null, change -> {})
                : null;
    }

    /** Outside any transaction, as some statements have to be. */
    static void asWritten(Session session, String text) throws SQLException {
        session.commit();
        session.connection().setAutoCommit(true);
        try (Session.SqlCleanup unused = () -> session.connection().setAutoCommit(false)) {
            session.execute(text);
        }
    }
}
