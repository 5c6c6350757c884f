/**
 * The definition catalog, in which the store records the xml columns, indexes and other definitions of a database
 * schema. The table, column and kind names here are part of the stored format.
 */
@NullMarked
package io.sqlxml.internal.store.catalog;

import org.jspecify.annotations.NullMarked;
