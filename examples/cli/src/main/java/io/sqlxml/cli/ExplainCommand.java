package io.sqlxml.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code sqlxml explain}, which describes a mapping. */
@Command(name = "explain", description = "Show what a mapping does. With --xpath, also the SQL of that view.")
final class ExplainCommand extends EndpointCommand {
    @Parameters(index = "0", paramLabel = "MAPPING", description = "An annotated XSD or XDR schema.")
    String mapping = "";

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "SAMPLE",
            description = "A document whose unconsumed nodes are listed.")
    private @Nullable String sample;

    ExplainCommand() {
        super("explain", "allowXPathFromHeader");
    }

    @Override
    int run(CommandContext context) throws Exception {
        context.print(context.send(
                context.endpoint(context.resource(mapping)), sample == null ? null : context.input(sample)));
        return Main.DONE;
    }
}
