package io.sqlxml.internal.load;

import io.sqlxml.internal.db.Database;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.load.schemagen.SchemaGen;
import io.sqlxml.internal.mapping.Mapping;
import io.sqlxml.internal.write.LoadExecutor;
import io.sqlxml.internal.write.LoadRequest;
import io.sqlxml.internal.write.WriteResult;
import io.sqlxml.internal.write.plan.WriteSettings;
import io.sqlxml.internal.xml.XmlReader;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.xml.validation.Schema;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The entry point of XML Bulk Load: loads documents into the database through one mapping. Thread-safe. */
public final class XmlLoader {
    private static final Logger LOG = LoggerFactory.getLogger(XmlLoader.class);

    private final Database database;
    private final LoadSettings settings;
    private final MappingIndex mappingIndex;
    private final @Nullable Schema schema;
    private final @Nullable SchemaGen schemaGen;
    private final LoadExecutor<LoadPlan> executor;
    private final AtomicBoolean warnedOfMismatch = new AtomicBoolean();

    public XmlLoader(Mapping mapping, Database database, LoadSettings settings, WriteSettings writeSettings) {
        this.database = database;
        this.settings = settings;
        mappingIndex = new MappingIndex(mapping);
        schema = settings.validate() ? mapping.validationSchema() : null;
        schemaGen = settings.schemaGen() ? new SchemaGen(mapping, settings.sgUseId()) : null;
        List<ConstantColumn> setKeys = settings.set().stream()
                .map(key -> ConstantColumn.parse(key, mapping))
                .toList();
        executor = new LoadExecutor<>(database, writeSettings, new LoadExecutor.Binder<>() {
            @Override
            public void prepare() {
                createTables(false);
            }

            @Override
            public LoadPlan bind(Session session) throws SQLException {
                try {
                    return new LoadPlanBinder(session, settings).bind(mappingIndex, setKeys);
                } catch (Failure failure) {
                    if (schemaGen != null && failure.getCause() == null) {
                        schemaGen.requireVisible(session);
                    }
                    throw failure;
                }
            }
        });
    }

    /** Loads one document. {@code setValues} are in the order of {@link LoadSettings#set}. */
    public WriteResult load(LoadRequest request, List<@Nullable Object> setValues) {
        if (settings.schemaGen() && settings.sgDropTables()) {
            createTables(true);
            executor.invalidate();
        }
        return executor.load(request, (plan, writer) -> {
            try (XmlReader xml = new XmlReader(request.input())) {
                LoadContext context = new LoadContext(plan, settings, writer, setValues);
                DocumentReader reader = new DocumentReader(
                        mappingIndex, context, xml, request.input().limits(), schema);
                reader.read();
                String warning = reader.warning();
                // A name mismatch may be intended, so it is logged once per endpoint. A load that matches nothing is
                // logged every time.
                if (warning != null && !(reader.foundRecord() && warnedOfMismatch.getAndSet(true))) {
                    LOG.warn(warning);
                }
            }
        });
    }

    /** Creates the tables without loading anything. It does nothing unless the option {@code schemaGen} is set. */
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
        schemaGen.run(database, drop);
    }
}
