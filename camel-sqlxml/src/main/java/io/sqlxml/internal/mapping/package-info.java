/**
 * Reads an annotated XSD or XDR mapping schema into an immutable model, which both loads and XML views use.
 *
 * <p>{@code XsdReader} and {@code XdrReader} turn a schema into {@code Declaration}s. {@code NodeCompiler} assigns
 * tables and columns to these, and produces the {@code MappingNode}s of a {@code Mapping}.
 */
@NullMarked
package io.sqlxml.internal.mapping;

import org.jspecify.annotations.NullMarked;
