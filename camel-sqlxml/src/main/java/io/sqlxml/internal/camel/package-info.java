/** The Camel producer and consumer, and the list of operations with the options that each accepts. */
@NullMarked
package io.sqlxml.internal.camel;

import org.jspecify.annotations.NullMarked;
