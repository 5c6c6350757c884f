/** The one hardened XML reader and the one XML writer. */
@NullMarked
package io.sqlxml.internal.xml;

import org.jspecify.annotations.NullMarked;
