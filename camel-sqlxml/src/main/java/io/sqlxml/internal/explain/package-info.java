/** Describes in text what a load would do with a mapping, for {@code sqlxml:explain}. It needs no database. */
@NullMarked
package io.sqlxml.internal.explain;

import org.jspecify.annotations.NullMarked;
