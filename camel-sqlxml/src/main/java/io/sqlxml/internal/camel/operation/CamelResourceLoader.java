package io.sqlxml.internal.camel.operation;

import io.sqlxml.internal.io.ResourceLoader;
import io.sqlxml.internal.tsql.syntax.NativeStatement;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.regex.Pattern;
import org.apache.camel.CamelContext;
import org.apache.camel.support.ResourceHelper;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens mappings, queries and format files through Camel: {@code classpath:}, {@code file:}, {@code ref:} and so on. */
public final class CamelResourceLoader implements ResourceLoader {
    private static final Logger LOG = LoggerFactory.getLogger(CamelResourceLoader.class);
    private static final Pattern SCHEME = Pattern.compile("[a-z][a-z0-9]++:[^#:\\s]");

    private final CamelContext context;

    CamelResourceLoader(CamelContext context) {
        this.context = context;
    }

    /** Returns the value itself if it is inline SQL, or the text of the resource if it names one. */
    public String inlineOrText(String value) {
        if (SCHEME.matcher(value).lookingAt()) {
            return text(value);
        }
        int comment = NativeStatement.commentOfOnlyLine(value);
        if (comment >= 0) {
            LOG.warn(
                    "Inline SQL has a -- comment at character {}. Camel joins the lines of a URI, so all that follows is"
                            + " ignored. Write /* ... */, or move the SQL into a resource.",
                    comment + 1);
        }
        return value;
    }

    @Override
    public String text(String location) {
        Object bean = location.startsWith("ref:") ? context.getRegistry().lookupByName(location.substring(4)) : null;
        return bean instanceof String text ? text : ResourceLoader.super.text(location);
    }

    @Override
    public InputStream open(String location) throws IOException {
        // Camel decodes a file's name as a URL, which would lose a plus or percent sign that is really in it.
        File file = new File(location.replaceFirst("^file:(//)?", ""));
        if (location.startsWith("file:") && file.isFile()) {
            return Files.newInputStream(file.toPath());
        }
        try {
            return ResourceHelper.resolveMandatoryResourceAsInputStream(context, location);
        } catch (RuntimeException e) {
            throw new IOException(e.getMessage(), e);
        }
    }
}
