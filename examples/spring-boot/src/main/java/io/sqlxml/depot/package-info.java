/** A Spring Boot application: files go into tables in one transaction with camel-sql, and come out through an outbox. */
@NullMarked
package io.sqlxml.depot;

import org.jspecify.annotations.NullMarked;
