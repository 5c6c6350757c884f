/**
 * Translates a syntax tree into a {@link io.sqlxml.internal.tsql.translate.QueryPlan}: SQL for one database, with every
 * name resolved and every expression typed.
 */
@NullMarked
package io.sqlxml.internal.tsql.translate;

import org.jspecify.annotations.NullMarked;
