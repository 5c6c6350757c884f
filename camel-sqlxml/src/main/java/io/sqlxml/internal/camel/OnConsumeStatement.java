package io.sqlxml.internal.camel;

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
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** The SQL of the option {@code onConsume}, {@code onConsumeFailed} or {@code onConsumeBatchComplete}. */
final class OnConsumeStatement {
    private static final int BATCH = 1000;

    private final String option;
    private final NativeStatement command;
    private final ParameterResolver parameters;
    private final Set<String> names;
    private final Database database;

    private OnConsumeStatement(String option, String sql, OperationContext context) {
        this.option = option;
        command = NativeStatement.parse(context.resources().inlineOrText(sql));
        parameters = new ParameterResolver(command.parameters(), context.camel());
        names = parameters.names();
        database = context.database();
    }

    /** Returns null if the option is not set. */
    static @Nullable OnConsumeStatement of(String option, @Nullable String sql, OperationContext context) {
        return sql == null || sql.isBlank() ? null : new OnConsumeStatement(option, sql, context);
    }

    /** Runs the statement for each item, all in one transaction. */
    void mark(Iterator<PollItem> items, Exchange exchange) {
        if (items.hasNext()) {
            run(() -> items.hasNext() ? parameters.of(items.next().values(names), exchange) : null);
        }
    }

    void runOnce(Exchange exchange) {
        Deque<Arguments> one = new ArrayDeque<>(List.of(parameters.of(Map.of(), exchange)));
        run(one::poll);
    }

    private void run(Supplier<@Nullable Arguments> source) {
        try (Session session = database.open()) {
            try {
                BoundSql next = bind(source.get());
                while (next != null) {
                    next = runBatch(next, source, session);
                }
                session.commit();
            } catch (SQLException e) {
                throw session.dialect().failure("The SQL failed", e);
            }
        } catch (Failure failure) {
            throw failure.withText(option + ": ", "");
        }
    }

    /** Runs statements as one batch while their text is the same, and returns the first that it has not run. */
    private @Nullable BoundSql runBatch(BoundSql first, Supplier<@Nullable Arguments> source, Session session)
            throws SQLException {
        String text = first.text();
        try (PreparedStatement statement = session.connection().prepareStatement(text)) {
            first.bind(statement, session.dialect());
            BoundSql next = bind(source.get());
            if (next == null || !next.text().equals(text) || text.stripLeading().matches("(?is)(SELECT|CALL|\\{).*")) {
                // A batch cannot return rows.
                statement.execute();
                return next;
            }
            statement.addBatch();
            for (int size = 1; size < BATCH && next != null && next.text().equals(text); size++) {
                next.bind(statement, session.dialect());
                statement.addBatch();
                next = bind(source.get());
            }
            statement.executeBatch();
            return next;
        }
    }

    private @Nullable BoundSql bind(@Nullable Arguments arguments) {
        return arguments == null ? null : new BoundSql(command.sql(), arguments);
    }
}
