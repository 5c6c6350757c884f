/** Implements the option {@code schemaGen}: derives table definitions from a mapping, and creates the tables. */
@NullMarked
package io.sqlxml.internal.load.schemagen;

import org.jspecify.annotations.NullMarked;
