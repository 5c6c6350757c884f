package io.sqlxml.internal.store.define;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.SqlType;
import io.sqlxml.internal.db.StoreSql;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.tsql.syntax.Token;
import io.sqlxml.internal.tsql.syntax.Token.Category;
import io.sqlxml.internal.tsql.syntax.TokenStream;
import io.sqlxml.internal.value.ValueKind;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Translates the definition of a table or an ordinary index from T-SQL, as SQL Server's tools script it, into the
 * database's own SQL. An xml type stays as it is written, since the result is run like any other statement of a script.
 */
final class ScriptedDefinition {
    private static final String SESSION_OPTION = "(?:ANSI_\\w++|QUOTED_IDENTIFIER|ARITHABORT|CONCAT_NULL_YIELDS_NULL"
            + "|NUMERIC_ROUNDABORT|NOCOUNT|XACT_ABORT)";

    /** Statements that set up SQL Server's session, describe an object, or turn on a constraint that is on already. */
    private static final Pattern WITHOUT_EFFECT = Pattern.compile("(?is)(?:SET\\s++" + SESSION_OPTION + "(?:\\s*+,\\s*+"
            + SESSION_OPTION + ")*+\\s++(?:ON|OFF)\\b|USE\\s*+\\[[^]]++]"
            + "|EXEC(?:UTE)?+\\s++(?:\\[?sys]?\\.)?+\\[?sp_addextendedproperty]?"
            + "(?:[\\s,=]++|@\\w++|N?+'[^']*+'|NULL\\b)*+"
            + "|ALTER\\s++TABLE\\s++(?:\\[[^]]++]|[\\w.]++)++\\s++CHECK\\s++CONSTRAINT\\s++(?:\\[[^]]++]|\\w++))\\s*+");

    private static final Set<String> TSQL_WORDS =
            Set.of(("CLUSTERED NONCLUSTERED IDENTITY NVARCHAR NCHAR NTEXT DATETIME"
                            + " DATETIME2 SMALLDATETIME DATETIMEOFFSET UNIQUEIDENTIFIER TINYINT MONEY SMALLMONEY IMAGE VARBINARY"
                            + " SYSNAME MAX GETDATE GETUTCDATE SYSDATETIME SYSUTCDATETIME NEWID NOCHECK DBO")
                    .split(" ", -1));

    private final StatementParser parser;
    private final TokenStream in;
    private final Session session;
    private final StoreSql sql;
    private final ScriptedClauses clauses;
    private final List<String> constraints = new ArrayList<>();
    private String tableOption = "";

    ScriptedDefinition(StatementParser parser, Session session) {
        this.parser = parser;
        this.in = parser.in();
        this.session = session;
        this.sql = session.dialect().storeSql();
        clauses = new ScriptedClauses(parser, session);
    }

    /** Returns the text after any leading statements that have no effect here. T-SQL needs no semicolon after them. */
    static String withoutPreamble(String text) {
        Matcher preamble = WITHOUT_EFFECT.matcher(text);
        int start = 0;
        while (preamble.region(start, text.length()).lookingAt()) {
            start = preamble.end();
        }
        return text.substring(start);
    }

    /** Whether the statement has a word or a bracketed name that is T-SQL's. It may be the database's own SQL too. */
    boolean mayBeTsql() {
        for (int i = 0; in.peek(i).category() != Category.END; i++) {
            Token token = in.peek(i);
            boolean bracketed =
                    parser.text().charAt(token.start()) == '[' && token.text().matches("(?s)\\p{L}.*");
            if (bracketed
                    || (token.category() == Category.WORD
                            && TSQL_WORDS.contains(token.text().toUpperCase(Locale.ROOT)))) {
                return true;
            }
        }
        return false;
    }

    /** Returns null for a kind of statement that is not translated. */
    @Nullable
    String translate() throws SQLException {
        String text = in.accept("CREATE", "TABLE")
                ? createTable()
                : in.accept("ALTER", "TABLE")
                        ? alterTable()
                        : in.accept("DROP", "TABLE") ? dropTable() : in.accept("CREATE") ? createIndex() : null;
        if (text != null) {
            clauses.skipStorage();
            parser.end();
        }
        return text;
    }

    private String createTable() throws SQLException {
        TableName name = parser.qualifiedName();
        in.expect("(");
        String elements = String.join(", ", elements(name));
        in.expect(")");
        return "CREATE TABLE " + clauses.table(name) + " (" + elements + ")" + tableOption;
    }

    /** Reads columns and constraints. A column's constraints become the table's, where every database honours them. */
    private List<String> elements(TableName table) throws SQLException {
        List<String> elements = new ArrayList<>();
        do {
            if (clauses.seesConstraint()) {
                String name = constraintName();
                constraints.add(name + clauses.constraint(null));
            } else if (!in.lookingAt(")")) {
                elements.add(column(table));
            }
        } while (in.accept(","));
        elements.addAll(constraints);
        return elements;
    }

    private String constraintName() {
        return in.accept("CONSTRAINT") ? "CONSTRAINT " + clauses.quoted(parser.name()) + " " : "";
    }

    private String column(TableName table) throws SQLException {
        String name = parser.name();
        String column = clauses.quoted(name);
        if (in.lookingAt("AS")) {
            throw in.fault("The computed column " + name + " cannot be translated. Write it in the database's own SQL,"
                    + " or promote a value with ALTER TABLE " + table + " ADD " + name + " AS x.value(...).");
        }
        boolean bit = in.peek().text().equalsIgnoreCase("bit");
        String type = type(table, name);
        String generated = "";
        String nullability = "";
        while (!parser.atEnd() && !in.lookingAt(",") && !in.lookingAt(")")) {
            String constraint = constraintName();
            if (in.accept("DEFAULT")) {
                generated = " DEFAULT " + ScriptedClauses.asDefault(clauses.operand(), bit);
            } else if (in.accept("IDENTITY")) {
                generated = " " + identity();
            } else if (in.accept("NOT", "NULL")) {
                nullability = " NOT NULL";
            } else if (in.accept("COLLATE")) {
                in.next();
            } else if (clauses.seesConstraint()) {
                constraints.add(constraint + clauses.constraint(column));
            } else if (!in.accept("NULL")
                    && !in.accept("ROWGUIDCOL")
                    && !in.accept("SPARSE")
                    && !in.accept("NOT", "FOR", "REPLICATION")) {
                throw in.expected("NULL, DEFAULT, IDENTITY or a constraint of column " + name);
            }
        }
        return column + " " + type + generated + nullability;
    }

    private String type(TableName table, String column) throws SQLException {
        int start = in.peek().start();
        if (parser.seesXmlType(0)) {
            parser.xmlType();
            return parser.since(start);
        }
        parser.qualifiedName();
        if (!in.accept("PRECISION")) {
            in.accept("VARYING");
        }
        if (in.lookingAt("(")) {
            in.skipParentheses();
        }
        String written = parser.since(start);
        SqlType type = SqlType.parse(written).orElse(null);
        if (type == null || written.matches("(?i)\\[?(timestamp|rowversion)]?")) {
            throw in.fault("The type " + written + " of column " + column + " has no counterpart on this database."
                    + " Give another, such as the base type of an alias, or datetime2 for a point in time.");
        }
        return sql.addedColumnType(
                session, new Catalog(session).findSchema(table.schema()).orElse(""), table.name(), type);
    }

    private String identity() {
        List<Long> numbers = in.lookingAt("(") ? in.inParentheses(() -> in.list(this::integer)) : List.of(1L, 1L);
        if (numbers.size() != 2) {
            throw in.fault("IDENTITY takes a seed and an increment, or neither. Correct it.");
        }
        tableOption = sql.identityOption(numbers.get(0));
        return sql.identity(numbers.get(0), numbers.get(1));
    }

    private long integer() {
        long sign = in.accept("-") ? -1 : 1;
        if (!in.peek().text().matches("\\d{1,18}")) {
            throw in.expected("a whole number");
        }
        return sign * Long.parseLong(in.next().text());
    }

    private @Nullable String alterTable() throws SQLException {
        TableName name = parser.qualifiedName();
        String alter = "ALTER TABLE " + clauses.table(name);
        if (!in.accept("WITH", "CHECK")) {
            in.accept("WITH", "NOCHECK");
        }
        if (in.accept("DROP", "COLUMN") || in.accept("DROP", "CONSTRAINT")) {
            return alter + " DROP " + in.peek(-1).text() + " " + clauses.quoted(parser.name());
        } else if (!in.accept("ADD") || parser.hasMethodAhead()) {
            return null;
        } else if (!in.lookingAt("DEFAULT")
                && !(in.lookingAt("CONSTRAINT") && in.peek(2).is("DEFAULT"))) {
            return alter + " ADD " + String.join(", ADD ", elements(name))
                    + (tableOption.isEmpty() ? "" : "," + tableOption);
        }
        constraintName();
        in.expect("DEFAULT");
        String value = clauses.operand();
        in.expect("FOR");
        Column column = new Catalog(session).table(name).column(parser.name(), session.dialect());
        return alter + " ALTER COLUMN " + column.sql() + " SET DEFAULT "
                + ScriptedClauses.asDefault(value, column.type().kind() == ValueKind.BOOLEAN);
    }

    private String dropTable() throws SQLException {
        StringJoiner text =
                new StringJoiner(", ", in.accept("IF", "EXISTS") ? "DROP TABLE IF EXISTS " : "DROP TABLE ", "");
        for (TableName name : in.list(parser::qualifiedName)) {
            text.add(clauses.table(name));
        }
        return text.toString();
    }

    private @Nullable String createIndex() throws SQLException {
        StringBuilder text = new StringBuilder(in.accept("UNIQUE") ? "CREATE UNIQUE INDEX " : "CREATE INDEX ");
        clauses.skipClustering();
        if (!in.accept("INDEX")) {
            return null;
        }
        text.append(clauses.quoted(parser.name()));
        in.expect("ON");
        text.append(" ON ")
                .append(clauses.table(parser.qualifiedName()))
                .append(' ')
                .append(clauses.columns(true));
        if (in.accept("INCLUDE")) {
            in.skipParentheses();
        }
        while (!parser.atEnd() && !in.lookingAt("WITH") && !in.lookingAt("ON")) {
            text.append(' ').append(clauses.token());
        }
        return text.toString();
    }
}
