package io.sqlxml.internal.camel.operation;

import io.sqlxml.CommonOptions;
import io.sqlxml.SqlXmlException;
import io.sqlxml.internal.db.Database;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.mapping.Mapping;
import io.sqlxml.internal.mapping.SchemaCatalog;
import java.sql.SQLException;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/**
 * What every operation is given besides its own options.
 *
 * @param operation its name in the URI, such as {@code load}
 * @param target what follows that name in the URI; empty if nothing does
 * @param dataSource looks up the endpoint's data source, and fails if there is none
 * @param exceptions turns a failure into the public exception
 */
public record OperationContext(
        String operation,
        String target,
        CommonOptions common,
        CamelContext camel,
        Supplier<DataSource> dataSource,
        Function<Failure, SqlXmlException> exceptions) {

    /** Returns the target, or fails if there is none. {@code what} names it in the message, as in "a mapping". */
    String requiredTarget(String what) {
        if (target.isEmpty()) {
            throw Failure.definition(
                    "sqlxml:" + operation + " needs " + what + ". Write it after sqlxml:" + operation + ":.");
        }
        return target;
    }

    /** Reads the mapping that the target names. {@code catalog} is the option of that name. */
    Mapping targetMapping(@Nullable String catalog) {
        return Mapping.read(
                requiredTarget("a mapping"),
                resources(),
                catalog == null ? SchemaCatalog.NONE : SchemaCatalog.read(catalog, resources()));
    }

    /** The SQL that the target holds, or that of the resource which it names. */
    String targetSql(String what) {
        return resources().inlineOrText(requiredTarget(what));
    }

    public Database database() {
        return new Database(dataSource.get());
    }

    public CamelResourceLoader resources() {
        return new CamelResourceLoader(camel);
    }

    Limits limits() {
        return OptionValues.limits(common);
    }

    TempFolder tempFolder() {
        return TempFolder.of(common.getTempDirectory());
    }

    /** The same as {@link #toException}, for work that may have run in the route's transaction. */
    public SqlXmlException report(Failure failure) {
        if (failure.getCause() instanceof SQLException refused) {
            database().noteFailure(refused);
        }
        return toException(failure);
    }

    public SqlXmlException toException(Failure failure) {
        return exceptions.apply(failure);
    }
}
