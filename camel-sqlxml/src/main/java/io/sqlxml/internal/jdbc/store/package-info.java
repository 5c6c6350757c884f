/** Holds only H2's trigger class, which cannot move because users' databases refer to it by its full name. */
@NullMarked
package io.sqlxml.internal.jdbc.store;

import org.jspecify.annotations.NullMarked;
