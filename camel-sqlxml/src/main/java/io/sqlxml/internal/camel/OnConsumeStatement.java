package io.sqlxml.internal.camel;

import io.sqlxml.internal.camel.message.EncodedBinary;
import io.sqlxml.internal.camel.message.ParameterResolver;
import io.sqlxml.internal.camel.message.PollItem;
import io.sqlxml.internal.camel.operation.OperationContext;
import io.sqlxml.internal.db.Database;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.run.BoundSql;
import io.sqlxml.internal.tsql.syntax.NativeStatement;
import io.sqlxml.internal.tsql.translate.Arguments;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The SQL of the option {@code onConsume}, {@code onConsumeFailed} or {@code onConsumeBatchComplete}. */
final class OnConsumeStatement {
    private static final Logger LOG = LoggerFactory.getLogger(OnConsumeStatement.class);
    private static final int BATCH = 1000;
    private static final Pattern WHERE_WITH_PARAMETER = Pattern.compile("(?i)WHERE\\b.*:#");

    /** Runs statements in the session's transaction, and returns how many changed no row. */
    @FunctionalInterface
    interface Mark {
        long run(Session session) throws SQLException;
    }

    private final String option;
    private final NativeStatement command;
    private final ParameterResolver parameters;
    private final Set<String> names;
    private final Database database;
    private volatile @Nullable Set<String> binaryNames;

    private OnConsumeStatement(String option, String sql, OperationContext context) {
        this.option = option;
        checkWhereClause(option, sql);
        command = NativeStatement.parse(context.resources().inlineOrText(sql));
        parameters = new ParameterResolver(command.parameters(), context.camel());
        names = parameters.names();
        database = context.database();
    }

    /** A mark whose WHERE clause has become part of a comment would change every row, delivered or not. */
    private static void checkWhereClause(String option, String sql) {
        int comment = NativeStatement.commentOfOnlyLine(sql);
        Matcher where = WHERE_WITH_PARAMETER.matcher(sql);
        if (comment >= 0 && where.find() && where.start() > comment) {
            throw Failure.definition(
                    "The WHERE clause of " + option + " stands in a -- comment, because Camel joins the"
                            + " lines of a URI. Write /* ... */, or move the SQL into a resource.");
        }
    }

    /** Returns null if the option is not set. */
    static @Nullable OnConsumeStatement of(String option, @Nullable String sql, OperationContext context) {
        return sql == null || sql.isBlank() ? null : new OnConsumeStatement(option, sql, context);
    }

    Set<String> names() {
        return names;
    }

    /** Runs the statement for each item, all in one transaction: that of the poll, if it holds locks. */
    void mark(Iterator<PollItem> items, Exchange exchange, @Nullable PollTransaction poll) {
        if (!items.hasNext()) {
            return;
        }
        long missed =
                run(poll, session -> items.hasNext() ? parameters.of(valuesOf(items.next(), session), exchange) : null);
        if (missed > 0) {
            LOG.warn(
                    "{} changed no row for {} of the polled items, so the next poll may deliver them again. Check its"
                            + " WHERE clause, and that the parameters {} hold the row's key.",
                    option,
                    missed,
                    names);
        }
    }

    private Map<String, @Nullable Object> valuesOf(PollItem item, Session session) {
        Map<String, @Nullable Object> given = item.values(names);
        Map<String, @Nullable Object> values = new HashMap<>();
        for (String name : names) {
            Object value = given.get(name);
            if (value instanceof EncodedBinary binary) {
                values.put(name, binaryNames(session).contains(name) ? binary.decoded() : binary.text());
            } else if (given.containsKey(name)) {
                values.put(name, value);
            }
        }
        return values;
    }

    private Set<String> binaryNames(Session session) {
        Set<String> known = binaryNames;
        if (known == null) {
            known = BinaryParameters.of(command, session);
            binaryNames = known;
        }
        return known;
    }

    void runOnce(Exchange exchange, @Nullable PollTransaction poll) {
        Deque<Arguments> one = new ArrayDeque<>(List.of(parameters.of(Map.of(), exchange)));
        long unused = run(poll, session -> one.poll());
    }

    /** Returns how many runs of the statement changed no row. */
    private long run(@Nullable PollTransaction poll, Function<Session, @Nullable Arguments> arguments) {
        Mark mark = session -> {
            LongAdder missed = new LongAdder();
            BoundSql next = bind(arguments.apply(session));
            while (next != null) {
                next = runBatch(next, () -> arguments.apply(session), session, missed);
            }
            return missed.sum();
        };
        try {
            // An exchange that outlasts a forced stop has still been delivered, so it is marked without the locks.
            return (poll == null ? OptionalLong.empty() : poll.mark(mark)).orElseGet(() -> commit(mark));
        } catch (Failure failure) {
            binaryNames = null;
            throw failure.withText(option + ": ", "");
        }
    }

    private long commit(Mark mark) {
        try (Session session = database.open()) {
            try {
                long missed = mark.run(session);
                session.commit();
                return missed;
            } catch (SQLException e) {
                throw session.dialect().failure("The SQL failed", e);
            }
        }
    }

    /** Runs statements as one batch while their text is the same, and returns the first that it has not run. */
    private @Nullable BoundSql runBatch(
            BoundSql first, Supplier<@Nullable Arguments> source, Session session, LongAdder missed)
            throws SQLException {
        String text = first.text();
        try (PreparedStatement statement = session.connection().prepareStatement(text)) {
            if (first.hasUntypedValue()) {
                // A mark that kept the type of a column from before an ALTER TABLE would fail for as long as its
                // connection lives.
                session.dialect().forgetPreparedTypes(statement);
            }
            first.bind(statement, session.dialect());
            BoundSql next = bind(source.get());
            boolean call = text.stripLeading().matches("(?is)(SELECT|CALL|\\{).*");
            if (next == null || !next.text().equals(text) || call) {
                // A batch cannot return rows, and a call does not count the rows that it changes.
                if (!statement.execute() && !call && statement.getUpdateCount() == 0) {
                    missed.increment();
                }
                return next;
            }
            statement.addBatch();
            for (int size = 1; size < BATCH && next != null && next.text().equals(text); size++) {
                next.bind(statement, session.dialect());
                statement.addBatch();
                next = bind(source.get());
            }
            missed.add(Arrays.stream(statement.executeBatch())
                    .filter(count -> count == 0)
                    .count());
            return next;
        }
    }

    private @Nullable BoundSql bind(@Nullable Arguments arguments) {
        return arguments == null ? null : new BoundSql(command.sql(), arguments);
    }
}
