package io.sqlxml.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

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
    int run(Shell shell) throws Exception {
        shell.options().put("xpath", xpath);
        shell.print(shell.send(shell.endpoint(shell.resource(mapping)), null));
        return Main.DONE;
    }
}
