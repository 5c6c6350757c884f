package io.sqlxml.testing;

import com.arjuna.ats.internal.jta.transaction.arjunacore.TransactionSynchronizationRegistryImple;
import com.atomikos.icatch.jta.UserTransactionManager;
import com.atomikos.jdbc.AtomikosDataSourceBean;
import com.mysql.cj.jdbc.MysqlXADataSource;
import com.zaxxer.hikari.HikariDataSource;
import io.agroal.api.AgroalDataSource;
import io.agroal.api.configuration.supplier.AgroalDataSourceConfigurationSupplier;
import io.agroal.narayana.NarayanaTransactionIntegration;
import jakarta.transaction.SystemException;
import jakarta.transaction.TransactionManager;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import javax.sql.DataSource;
import javax.sql.XAConnection;
import javax.sql.XADataSource;
import org.apache.camel.jta.JtaTransactionPolicy;
import org.apache.camel.model.ProcessorDefinition;
import org.apache.camel.spring.spi.SpringTransactionPolicy;
import org.h2.jdbcx.JdbcDataSource;
import org.mariadb.jdbc.MariaDbDataSource;
import org.postgresql.xa.PGXADataSource;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.jta.JtaTransactionManager;

/** A rig whose routes run under a transaction manager, on a pool that suits it. The rig's own pool only observes. */
public final class ManagedRig implements AutoCloseable {
    public enum Manager {
        NONE,
        SPRING_FOR_ANOTHER_RESOURCE,
        SPRING,
        SPRING_JTA,
        CAMEL_JTA,
        /** Narayana with the pool Agroal, as in Quarkus. The other two use Atomikos. */
        CAMEL_JTA_NARAYANA;

        /** Whether the manager, and not each step, commits the work. */
        public boolean isJoined() {
            return this == SPRING || isJta();
        }

        public boolean isJta() {
            return this == SPRING_JTA || this == CAMEL_JTA || this == CAMEL_JTA_NARAYANA;
        }
    }

    private static final Logger ATOMIKOS_LOG = Logger.getLogger("com.atomikos");
    private static final UserTransactionManager ATOMIKOS = startAtomikos();
    private static final TransactionManager NARAYANA = startNarayana();

    public final Rig rig;
    public final Manager manager;

    private final boolean autoCommit;
    private final Runnable closePool;

    private ManagedRig(Engine engine, Manager manager, boolean autoCommit) {
        this.manager = manager;
        this.autoCommit = autoCommit;
        rig = new Rig(engine);
        DataSource dataSource;
        if (manager == Manager.CAMEL_JTA_NARAYANA) {
            AgroalDataSource pool = agroal();
            dataSource = pool;
            closePool = pool::close;
        } else if (manager.isJta()) {
            AtomikosDataSourceBean pool = new AtomikosDataSourceBean();
            pool.setUniqueResourceName(rig.schema);
            pool.setXaDataSource(xaDataSource());
            pool.setLocalTransactionMode(true);
            pool.setMaxPoolSize(4);
            dataSource = pool;
            closePool = pool::close;

        } else {
            HikariDataSource pool = new HikariDataSource();
            pool.setJdbcUrl(rig.url());
            pool.setAutoCommit(autoCommit);
            pool.setMinimumIdle(0);
            dataSource = pool;
            closePool = pool::close;
        }
        rig.camel.getRegistry().unbind("db");
        rig.camel.getRegistry().bind("db", DataSource.class, dataSource);
        rig.camel
                .getRegistry()
                .bind(
                        "policy",
                        switch (manager) {
                            case NONE, SPRING_FOR_ANOTHER_RESOURCE ->
                                spring(new DataSourceTransactionManager(new DriverManagerDataSource("jdbc:h2:mem:")));
                            case SPRING -> spring(new DataSourceTransactionManager(dataSource));
                            case SPRING_JTA -> spring(new JtaTransactionManager(ATOMIKOS, ATOMIKOS));
                            case CAMEL_JTA -> new RequiredPolicy(ATOMIKOS);
                            case CAMEL_JTA_NARAYANA -> new RequiredPolicy(NARAYANA);
                        });
    }

    /** Each database with each of those managers and auto-commit modes. Lazily, so that only one rig exists at a time. */
    public static Stream<ManagedRig> each(Predicate<Manager> wanted, Boolean... autoCommit) {
        return Engine.available().stream()
                .flatMap(engine -> Arrays.stream(Manager.values())
                        .filter(wanted)
                        .flatMap(manager ->
                                Arrays.stream(autoCommit).map(mode -> new ManagedRig(engine, manager, mode))));
    }

    /** Each of those managers on one database, if it is under test. */
    public static Stream<ManagedRig> on(Engine engine, Predicate<Manager> wanted) {
        return Arrays.stream(Manager.values())
                .filter(wanted)
                .filter(manager -> Engine.available().contains(engine))
                .map(manager -> new ManagedRig(engine, manager, true));
    }

    /** Adds the route's transacted(), unless there is no manager. */
    public ProcessorDefinition<?> begin(ProcessorDefinition<?> route) {
        return manager == Manager.NONE ? route : route.transacted("policy");
    }

    private static SpringTransactionPolicy spring(PlatformTransactionManager manager) {
        return new SpringTransactionPolicy(manager);
    }

    private static final class RequiredPolicy extends JtaTransactionPolicy {
        private final TransactionManager jta;

        RequiredPolicy(TransactionManager jta) {
            this.jta = jta;
        }

        @Override
        public void run(JtaTransactionPolicy.Runnable route) throws Throwable {
            jta.begin();
            try {
                route.run();
            } catch (Throwable e) {
                jta.rollback();
                throw e;
            }
            jta.commit();
        }
    }

    private static TransactionManager startNarayana() {
        System.setProperty("ObjectStoreEnvironmentBean.objectStoreDir", "target/narayana");
        System.setProperty("CoordinatorEnvironmentBean.transactionStatusManagerEnable", "false");
        System.setProperty(
                "CoreEnvironmentBean.processImplementationClassName",
                "com.arjuna.ats.internal.arjuna.utils.UuidProcessId");
        return com.arjuna.ats.jta.TransactionManager.transactionManager();
    }

    private AgroalDataSource agroal() {
        try {
            return AgroalDataSource.from(new AgroalDataSourceConfigurationSupplier()
                    .connectionPoolConfiguration(pool -> pool.maxSize(4)
                            .transactionIntegration(new NarayanaTransactionIntegration(
                                    NARAYANA, new TransactionSynchronizationRegistryImple()))
                            .connectionFactoryConfiguration(factory -> factory.jdbcUrl(rig.url())
                                    .autoCommit(autoCommit)
                                    .connectionProviderClass(
                                            driversXaDataSource().getClass()))));
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    private static UserTransactionManager startAtomikos() {
        ATOMIKOS_LOG.setLevel(Level.SEVERE);
        System.setProperty("com.atomikos.icatch.enable_logging", "false");
        System.setProperty("com.atomikos.icatch.registered", "true");
        System.setProperty("com.atomikos.icatch.default_jta_timeout", "120000");
        System.setProperty("com.atomikos.icatch.oltp_max_retries", "0");
        System.setProperty("com.atomikos.icatch.oltp_retry_interval", "1");
        System.setProperty(
                "com.atomikos.icatch.tm_unique_name",
                "test" + ProcessHandle.current().pid());
        UserTransactionManager manager = new UserTransactionManager();
        try {
            manager.init();
        } catch (SystemException e) {
            throw new IllegalStateException(e);
        }
        return manager;
    }

    /** Atomikos has no setting for auto-commit, so each connection is handed to it in the wanted mode. */
    private XADataSource xaDataSource() {
        XADataSource driver = driversXaDataSource();
        return intercept(XADataSource.class, driver, result -> {
            if (!(result instanceof XAConnection physical)) {
                return result;
            }

            return intercept(XAConnection.class, physical, handle -> {
                if (handle instanceof Connection connection && !autoCommit) {
                    connection.setAutoCommit(false);
                }
                return handle;
            });
        });
    }

    private interface ResultFilter {
        Object apply(Object result) throws SQLException;
    }

    private static <T> T intercept(Class<T> type, T real, ResultFilter filter) {
        return type.cast(Proxy.newProxyInstance(
                ManagedRig.class.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    try {
                        return filter.apply(method.invoke(real, arguments));
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                }));
    }

    /** MariaDB and MySQL cannot join a branch again, which a second step needs. Their drivers' option resumes it. */
    private XADataSource driversXaDataSource() {
        String url = rig.url();
        String pinned = url + (url.contains("?") ? "&" : "?") + "pinGlobalTxToPhysicalConnection=true";
        try {
            return switch (rig.engine) {
                case POSTGRESQL -> {
                    PGXADataSource source = new PGXADataSource();
                    source.setUrl(url);
                    yield source;
                }
                case MARIADB -> new MariaDbDataSource(pinned);
                case MYSQL -> {
                    MysqlXADataSource source = new MysqlXADataSource();
                    source.setUrl(pinned);
                    yield source;
                }
                default -> {
                    JdbcDataSource source = new JdbcDataSource();
                    source.setURL(url);
                    yield source;
                }
            };
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() throws IOException {
        rig.camel.stop();
        closePool.run();
        rig.close();
    }

    @Override
    public String toString() {
        return rig + ", " + manager + ", autoCommit=" + autoCommit;
    }
}
