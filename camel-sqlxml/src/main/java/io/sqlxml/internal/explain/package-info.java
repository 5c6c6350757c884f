/** Describes for people what a load would do with a mapping. */
@NullMarked
package io.sqlxml.internal.explain;

import org.jspecify.annotations.NullMarked;
