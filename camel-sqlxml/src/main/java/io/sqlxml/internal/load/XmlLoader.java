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
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import javax.xml.validation.Schema;
import org.jspecify.annotations.Nullable;

/** The entry point of XML Bulk Load: loads documents into the database through one mapping. Thread-safe. */
public final class XmlLoader {

    private final Database database;
    private final LoadSettings settings;
    private final @Nullable Schema schema;
    private final @Nullable SchemaGen schemaGen;
    private final LoadExecutor<LoadPlan> executor;
    private final LoadWarnings warnings = new LoadWarnings();

    public XmlLoader(Mapping mapping, Database database, LoadSettings settings, WriteSettings writeSettings) {
        this.database = database;
        this.settings = settings;
        warnings.logMapping(mapping);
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
                    return new LoadPlanBinder(session, settings)
                            .bind(new MappingIndex(mapping.restrictedTo(session)), setKeys);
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
    public LoadResult load(LoadRequest request, List<@Nullable Object> setValues) {
        if (settings.schemaGen() && settings.sgDropTables()) {
            createTables(true);
            executor.invalidate();
        }
        // The input is read again if the tables turn out to have changed, and not at all if it has been loaded before.
        AtomicReference<@Nullable InputLoad> last = new AtomicReference<>();
        WriteResult written = executor.load(request, (plan, writer) -> {
            LoadContext context =
                    new LoadContext(plan, settings, writer, request.input().entries(), setValues);
            InputLoad load = new InputLoad(context, request.input(), schema);
            last.set(load);
            load.run();
        });
        InputLoad load = last.get();
        if (load == null) {
            return new LoadResult(written, Map.of());
        }
        load.report(warnings);
        return new LoadResult(written, load.omitted());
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
