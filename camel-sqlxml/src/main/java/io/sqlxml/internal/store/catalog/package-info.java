/** The definitions of one schema, and the tables that hold them. Every name here is part of the stored format. */
@NullMarked
package io.sqlxml.internal.store.catalog;

import org.jspecify.annotations.NullMarked;
