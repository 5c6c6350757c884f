/**
 * XML views: a mapping and an XPath become SQL, and its rows become elements. One statement finds the selected
 * elements, and one for each collection below them finds the rows of all parents at once. Each is read to its end into
 * a {@link io.sqlxml.internal.view.GroupedRows}, where a parent finds its children by the value of its key.
 */
@NullMarked
package io.sqlxml.internal.view;

import org.jspecify.annotations.NullMarked;
