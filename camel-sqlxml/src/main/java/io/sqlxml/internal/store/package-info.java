/**
 * The xml data type. From the bottom up: {@code tree} reads and writes a value, {@code schema} validates it, {@code
 * xquery} queries and edits it, {@code index} keeps and searches its node rows and words, {@code catalog} holds the
 * definitions, {@code table} keeps a table's derived data in step, and {@code select}, {@code write} and {@code define}
 * are the three operations.
 */
@NullMarked
package io.sqlxml.internal.store;

import org.jspecify.annotations.NullMarked;
