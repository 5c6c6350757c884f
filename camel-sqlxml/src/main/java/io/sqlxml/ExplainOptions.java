package io.sqlxml;

import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;

/** The options of {@code explain}. */
@UriParams
public final class ExplainOptions {
    @UriParam(label = "producer,explain", description = "Add a Mermaid diagram of the tables.")
    private boolean diagram;

    ExplainOptions() {}

    public boolean isDiagram() {
        return diagram;
    }

    public void setDiagram(boolean diagram) {
        this.diagram = diagram;
    }
}
