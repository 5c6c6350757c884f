package io.sqlxml.internal.load;

import io.sqlxml.internal.jdbc.Database;
import io.sqlxml.internal.jdbc.Session;
import io.sqlxml.internal.jdbc.write.Delivery;
import io.sqlxml.internal.jdbc.write.Destination;
import io.sqlxml.internal.jdbc.write.WriteResult;
import io.sqlxml.internal.jdbc.write.WriteSettings;
import io.sqlxml.internal.load.schemagen.SchemaGen;
import io.sqlxml.internal.mapping.Mapping;
import io.sqlxml.internal.xml.XmlReader;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.xml.validation.Schema;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Loads documents through one mapping. Thread-safe. */
public final class Loader {
    private static final Logger LOG = LoggerFactory.getLogger(Loader.class);

    private final Database database;
    private final LoadSettings settings;
    private final Shapes shapes;
    private final @Nullable Schema schema;
    private final @Nullable SchemaGen schemaGen;
    private final Destination<LoadPlan> destination;
    private final AtomicBoolean warnedOfNearMiss = new AtomicBoolean();

    public Loader(Mapping mapping, Database database, LoadSettings settings, WriteSettings writeSettings) {
        this.database = database;
        this.settings = settings;
        shapes = new Shapes(mapping);
        schema = settings.validate() ? mapping.validationSchema() : null;
        schemaGen = settings.schemaGen() ? new SchemaGen(mapping, settings.sgUseId()) : null;
        List<SetKey> setKeys =
                settings.set().stream().map(key -> SetKey.parse(key, mapping)).toList();
        destination = new Destination<>(database, writeSettings, new Destination.Binder<>() {
            @Override
            public void prepare() {
                createTables(false);
            }

            @Override
            public LoadPlan bind(Session session) throws SQLException {
                return new PlanBinder(session, settings).bind(shapes, setKeys);
            }
        });
    }

    /** {@code setValues} are in the order of {@link LoadSettings#set}. */
    public WriteResult load(Delivery delivery, List<@Nullable Object> setValues) {
        if (settings.schemaGen() && settings.sgDropTables()) {
            createTables(true);
            destination.forget();
        }
        return destination.load(delivery, (plan, writer) -> {
            try (XmlReader xml = new XmlReader(delivery.input())) {
                LoadRun run = new LoadRun(plan, settings, writer, setValues);
                DocumentReader reader =
                        new DocumentReader(shapes, run, xml, delivery.input().limits(), schema);
                reader.read();
                String warning = reader.warning();
                // A near miss may be meant, so it is told once for an endpoint; a load of nothing is told every time.
                if (warning != null && !(reader.foundRecord() && warnedOfNearMiss.getAndSet(true))) {
                    LOG.warn(warning);
                }
            }
        });
    }

    /** Runs SchemaGen alone, if it is asked for. */
    public void createTables() {
        createTables(settings.sgDropTables());
    }

    private void createTables(boolean drop) {
        if (schemaGen == null) {
            return;
        }
        if (drop) {
            try (Session session = database.open()) {
                session.refuseIfJoined("sgDropTables");
            }
        }
        try (Session apart = database.openApart()) {
            schemaGen.run(apart, drop);
        }
    }
}
