/**
 * Emulates SQL Server's xml data type on other databases. A value is stored as text, and its methods run in the JVM.
 *
 * <p>From the lowest layer up: {@code tree} parses and serialises a value, {@code schema} validates it, and
 * {@code xquery} queries and modifies it. {@code catalog} stores the definitions, {@code index} implements the XML and
 * full-text indexes, and {@code table} keeps indexes and other derived data up to date. {@code select}, {@code write}
 * and {@code define} implement {@code sqlxml:select}, {@code sqlxml:store} and {@code sqlxml:define}.
 */
@NullMarked
package io.sqlxml.internal.store;

import org.jspecify.annotations.NullMarked;
