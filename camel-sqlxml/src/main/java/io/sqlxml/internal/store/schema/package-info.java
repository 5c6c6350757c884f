/** Schema collections, and the validation of typed xml against them. */
@NullMarked
package io.sqlxml.internal.store.schema;

import org.jspecify.annotations.NullMarked;
