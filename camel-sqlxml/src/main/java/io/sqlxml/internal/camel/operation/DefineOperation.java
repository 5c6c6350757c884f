package io.sqlxml.internal.camel.operation;

import io.sqlxml.internal.store.define.DefinitionScript;
import org.apache.camel.Exchange;

/** {@code sqlxml:define:SCRIPT}, which runs DDL for xml columns, schema collections and indexes. */
public final class DefineOperation implements Operation {
    private final DefinitionScript definitions;

    public DefineOperation(OperationContext context) {
        definitions = new DefinitionScript(context.targetSql("a script"), StoreSupport.of(context));
    }

    @Override
    public void process(Exchange exchange) {
        definitions.run();
    }
}
