package io.sqlxml.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code sqlxml load}, which loads XML files through a mapping. */
@Command(name = "load", description = "Load XML files into tables through a mapping.")
final class LoadCommand extends EndpointCommand {
    @Parameters(index = "0", paramLabel = "MAPPING", description = "An annotated XSD or XDR schema.")
    String mapping = "";

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "FILE",
            description = "XML, plain or as gzip, bzip2, xz or zip; - for standard input.")
    List<String> files = new ArrayList<>();

    LoadCommand() {
        super("load");
    }

    @Override
    int run(CommandContext context) throws Exception {
        return FileLoader.run(context, context.resource(mapping), files);
    }
}
