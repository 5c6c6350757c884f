/**
 * Implements SQL Server's FOR XML clause. Rows are turned into elements in a single pass and written to a spool, from
 * which the result can be formatted or split into its top-level elements.
 */
@NullMarked
package io.sqlxml.internal.forxml;

import org.jspecify.annotations.NullMarked;
