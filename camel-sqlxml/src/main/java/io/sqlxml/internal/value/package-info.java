/** SQL values and their text, the same on every database and in every locale and time zone. */
@NullMarked
package io.sqlxml.internal.value;

import org.jspecify.annotations.NullMarked;
