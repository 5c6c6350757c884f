/** Everything that is specific to PostgreSQL. */
@NullMarked
package io.sqlxml.internal.db.postgresql;

import org.jspecify.annotations.NullMarked;
