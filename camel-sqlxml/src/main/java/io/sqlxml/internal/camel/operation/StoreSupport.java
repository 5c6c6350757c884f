package io.sqlxml.internal.camel.operation;

import io.sqlxml.internal.store.StoreLibraries;
import io.sqlxml.internal.store.table.XmlStore;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.translate.Arguments;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.camel.Exchange;
import org.apache.camel.StreamCache;
import org.jspecify.annotations.Nullable;

/** Creates the xml store for {@code define}, {@code store} and {@code select}, and passes headers to it. */
final class StoreSupport {
    private StoreSupport() {}

    static XmlStore of(OperationContext context) {
        StoreLibraries.requireSaxon();
        return new XmlStore(context.database(), context.limits(), context.tempFolder());
    }

    /** The message's headers as SQL values, each read once. One that is missing is NULL. */
    static Function<String, @Nullable Object> headers(Exchange exchange) {
        Map<String, Arguments> known = new HashMap<>();
        return name -> {
            Expr.Parameter header = new Expr.Parameter(name, false);
            return known.computeIfAbsent(
                            name, unused -> Arguments.of(List.of(header), parameter -> read(exchange, name)))
                    .value(header);
        };
    }

    private static @Nullable Object read(Exchange exchange, String name) {
        Object value = exchange.getMessage().getHeader(name);
        if (value instanceof StreamCache cache) {
            cache.reset();
        }
        return value instanceof InputStream || value instanceof StreamCache
                ? exchange.getMessage().getHeader(name, String.class)
                : value;
    }
}
