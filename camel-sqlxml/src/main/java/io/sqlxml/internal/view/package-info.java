/**
 * Implements XML views: an XPath over a mapping schema is translated into SQL, and the rows are written as elements.
 * One query finds the selected elements, and one more for each nested table fetches the child rows of all parents at
 * once. Each result is read completely into a {@link io.sqlxml.internal.view.GroupedRows}, where a parent looks up its
 * children by key.
 */
@NullMarked
package io.sqlxml.internal.view;

import org.jspecify.annotations.NullMarked;
