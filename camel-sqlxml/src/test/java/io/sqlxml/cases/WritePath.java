package io.sqlxml.cases;

import io.sqlxml.testing.Engine;

/** The ways in which rows can reach a table, which must all give the same rows and errors. */
enum WritePath {
    DEFAULT,
    /** The database's bulk protocol, even for an input that is too small to be worth it. */
    BULK,
    BATCHES;

    static final String ALWAYS_BULK = "io.sqlxml.test.alwaysBulk";

    static boolean applies(String uri) {
        return uri.startsWith("sqlxml:load:") || uri.startsWith("sqlxml:bcpIn");
    }

    /** Only three databases have a bulk protocol. On H2 the option that avoids it is tried all the same. */
    boolean differsOn(Engine engine) {
        return engine == Engine.POSTGRESQL || engine.isMariaDbOrMySql() || (this == BATCHES && engine == Engine.H2);
    }

    String adjust(String uri) {
        return this == BATCHES && applies(uri) && !uri.contains("nativeBulk=") ? with(uri, "nativeBulk=false") : uri;
    }

    static String with(String uri, String options) {
        return uri + (uri.contains("?") ? "&" : "?") + options;
    }
}
