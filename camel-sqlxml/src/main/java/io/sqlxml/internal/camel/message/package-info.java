/** Message bodies and parameters, on their way into the engine and out of it. */
@NullMarked
package io.sqlxml.internal.camel.message;

import org.jspecify.annotations.NullMarked;
