/** Collects the content of an element as the value of a column: as text, as markup, or as overflow. */
@NullMarked
package io.sqlxml.internal.load.text;

import org.jspecify.annotations.NullMarked;
