/** Works out the tables that a mapping needs, and creates them. */
@NullMarked
package io.sqlxml.internal.load.schemagen;

import org.jspecify.annotations.NullMarked;
