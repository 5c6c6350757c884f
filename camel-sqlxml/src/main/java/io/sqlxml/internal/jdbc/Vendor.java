package io.sqlxml.internal.jdbc;

/** The databases that get treatment of their own. Only {@code internal.jdbc} and its subpackages may ask. */
public enum Vendor {
    H2,
    POSTGRESQL,
    MARIADB,
    SQL_SERVER,
    /** Any other: standard SQL and plain JDBC. */
    OTHER
}
