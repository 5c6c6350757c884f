/** One class for each operation of the URI. Each turns its options and an exchange into a call of the engine. */
@NullMarked
package io.sqlxml.internal.camel.operation;

import org.jspecify.annotations.NullMarked;
