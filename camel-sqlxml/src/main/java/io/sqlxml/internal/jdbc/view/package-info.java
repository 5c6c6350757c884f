/** What differs between databases when an XPath becomes SQL. */
@NullMarked
package io.sqlxml.internal.jdbc.view;

import org.jspecify.annotations.NullMarked;
