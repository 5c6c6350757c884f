package io.sqlxml.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code sqlxml view}, which runs an XPath over the tables of a mapping. */
@Command(name = "view", description = "Print the part of an XML view that an XPath selects.")
final class ViewCommand extends EndpointCommand {
    @Parameters(index = "0", paramLabel = "MAPPING", description = "An annotated XSD or XDR schema.")
    String mapping = "";

    @Parameters(index = "1", paramLabel = "XPATH", description = "Such as /Ship[@port='Bergen'].")
    String xpath = "";

    ViewCommand() {
        super("view", "xpath", "allowXPathFromHeader");
    }

    @Override
    int run(CommandContext context) throws Exception {
        context.options().put("xpath", xpath);
        context.print(context.send(context.endpoint(context.resource(mapping)), null));
        return Main.DONE;
    }
}
