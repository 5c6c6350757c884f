package io.sqlxml.cli;

import io.sqlxml.SqlXmlConstants;
import java.io.File;
import java.util.Objects;
import org.apache.camel.Message;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code sqlxml store}, which puts, modifies or deletes XML in the store. */
@Command(name = "store", description = "Put, modify or delete the XML of one row, and print the row's key.")
final class StoreCommand extends EndpointCommand {
    @Parameters(index = "0", paramLabel = "TABLE", description = "A table with an xml column.")
    String table = "";

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "FILE",
            description = "The XML, or - for standard input. For modify, an XML DML statement or a file that holds it.")
    @Nullable
    String content;

    @Option(
            names = "--key",
            paramLabel = "VALUE",
            description = "The row's key. Without it, put lets the database generate one.")
    @Nullable
    String key;

    @Spec
    @Nullable
    CommandSpec command;

    StoreCommand() {
        super("store");
    }

    @Override
    int run(CommandContext context) throws Exception {
        if (key != null) {
            parameters.put(SqlXmlConstants.KEY, key);
        }
        Message result = context.send(context.endpoint(table), body(context));
        Object written = result.getHeader(SqlXmlConstants.KEY);
        if (written != null) {
            context.output().print(written + "\n");
        }
        return Main.DONE;
    }

    private @Nullable Object body(CommandContext context) {
        Object action = context.options().get("action");
        if ("delete".equals(action) != (content == null)) {
            throw new ParameterException(
                    Objects.requireNonNull(command).commandLine(),
                    content == null ? "Missing required parameter: 'FILE'" : "delete takes no FILE");
        }
        if (content == null) {
            return null;
        }
        boolean inline = "modify".equals(action)
                && content.chars().anyMatch(Character::isWhitespace)
                && !new File(context.terminal().folder().toFile(), content).isFile()
                && !new File(content).isFile();
        return inline ? content : context.input(content);
    }
}
