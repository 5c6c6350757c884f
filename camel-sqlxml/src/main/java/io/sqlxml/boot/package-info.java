/** Loaded by Spring Boot alone. It is no API. */
@NullMarked
package io.sqlxml.boot;

import org.jspecify.annotations.NullMarked;
