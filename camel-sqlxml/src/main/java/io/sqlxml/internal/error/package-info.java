/** The one exception of the engine. The Camel layer turns it into the public exceptions. */
@NullMarked
package io.sqlxml.internal.error;

import org.jspecify.annotations.NullMarked;
