package io.sqlxml.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.testing.Engine;
import io.sqlxml.testing.Rig;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.postgresql.PGConnection;
import org.springframework.jdbc.datasource.DelegatingDataSource;

/** Definitions through a stand-in for PgBouncer in transaction mode, where a commit may change the server process. */
class PoolerTest {
    static Stream<Rig> postgresql() {
        return Engine.available().stream().filter(Engine.POSTGRESQL::equals).map(Rig::new);
    }

    @ParameterizedTest(name = "{0}", allowZeroInvocations = true)
    @MethodSource("postgresql")
    void aDefinitionLeavesNoLockBehind(Rig rig) {
        rig.camel.getRegistry().bind("pooler", DataSource.class, new DelegatingDataSource(rig.dataSource) {
            @Override
            public Connection getConnection() throws SQLException {
                return pooled(rig);
            }
        });
        String script = rig.file("define.sql", """
                CREATE TABLE docs (id INT PRIMARY KEY, doc XML);
                CREATE PRIMARY XML INDEX everything ON docs (doc);
                """);

        rig.send("sqlxml:define:" + script + "?dataSource=#pooler", "");

        assertThat(rig.count("sqlxml_definitions WHERE object_name = 'everything'"))
                .isEqualTo(1);
        assertThat(rig.count("pg_locks WHERE locktype = 'advisory' AND objid = hashtext(current_schema())::oid"))
                .isZero();
    }

    /** The first transaction that takes a lock is the last in its process. */
    private static Connection pooled(Rig rig) throws SQLException {
        Deque<Connection> servers =
                new ArrayDeque<>(List.of(rig.dataSource.getConnection(), rig.dataSource.getConnection()));
        AtomicBoolean locked = new AtomicBoolean();
        return proxy(Connection.class, (self, method, arguments) -> {
            String name = method.getName();
            if (name.equals("unwrap") && arguments[0] == PGConnection.class) {
                return proxy(PGConnection.class, (driver, getBackendPid, none) -> -1);
            }
            Object result = null;
            try {
                boolean forAll = name.equals("close") || name.equals("setAutoCommit");
                for (Connection server : forAll ? servers : List.of(servers.getFirst())) {
                    result = method.invoke(server, arguments);
                }
            } catch (InvocationTargetException e) {
                throw e.getCause();
            }
            if (name.equals("prepareStatement") && arguments[0].toString().contains("pg_advisory_lock")) {
                locked.set(true);
            } else if (name.equals("commit") && locked.getAndSet(false)) {
                servers.addLast(servers.removeFirst());
            }
            return result;
        });
    }

    private static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(PoolerTest.class.getClassLoader(), new Class<?>[] {type}, handler));
    }
}
