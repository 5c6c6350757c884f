/** FOR XML: rows become elements in one forward pass, and the result is spooled, laid out and split. */
@NullMarked
package io.sqlxml.internal.forxml;

import org.jspecify.annotations.NullMarked;
