/** Everything that is specific to H2. */
@NullMarked
package io.sqlxml.internal.db.h2;

import org.jspecify.annotations.NullMarked;
