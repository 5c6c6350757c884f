/** The tables of a load, the order in which they are written, and the settings of the load. */
@NullMarked
package io.sqlxml.internal.write.plan;

import org.jspecify.annotations.NullMarked;
