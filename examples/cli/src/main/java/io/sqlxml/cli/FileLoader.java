package io.sqlxml.cli;

import static java.util.Objects.requireNonNull;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.SqlXmlDataException;
import io.sqlxml.SqlXmlDatabaseException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.camel.Endpoint;
import org.apache.camel.Message;

/** Sends files to an endpoint that writes rows, one exchange each, with a progress bar and a summary of each. */
final class FileLoader {
    private FileLoader() {}

    /** Stops at the first file that fails; those before it stay loaded. */
    static int run(CommandContext context, String target, List<String> files) throws Exception {
        List<Object> bodies = files.stream().map(context::input).toList();
        ProgressBar bar =
                new ProgressBar(context.terminal().err(), context.terminal().console() != null);
        context.options().put("progressListener", bar);
        Endpoint endpoint = context.endpoint(target);
        long rejected = 0;
        for (int i = 0; i < files.size(); i++) {
            // Dropping the tables again would throw away the files before.
            if (i > 0 && context.options().remove("sgDropTables") != null) {
                endpoint = context.endpoint(target);
            }
            long start = System.nanoTime();
            Message result;
            bar.start(bodies.get(i));
            try {
                result = context.send(endpoint, bodies.get(i));
            } catch (SqlXmlDataException | SqlXmlDatabaseException e) {
                throw new CommandFailure(
                        files.get(i) + ": " + e.getMessage() + (i > 0 ? " The files before it are loaded." : ""));
            } finally {
                bar.clear();
            }
            context.output().print(summary(files.get(i), result, (System.nanoTime() - start) / 1e9));
            rejected += count(result, SqlXmlConstants.REJECTED_COUNT);
        }
        return rejected > 0 ? Main.REJECTS : Main.DONE;
    }

    private static String summary(String file, Message result, double seconds) {
        if (Boolean.TRUE.equals(result.getHeader(SqlXmlConstants.DUPLICATE))) {
            return file + ": loaded before under the same id, so nothing was loaded\n";
        }
        StringBuilder text = new StringBuilder(String.format(
                Locale.ROOT,
                "%s: %,d rows, %,d skipped, %,d rejected, %.1f s\n",
                file,
                count(result, SqlXmlConstants.ROW_COUNT),
                count(result, SqlXmlConstants.SKIPPED_COUNT),
                count(result, SqlXmlConstants.REJECTED_COUNT),
                seconds));
        appendCounts(text, result, SqlXmlConstants.ROW_COUNTS);
        long omitted = count(result, SqlXmlConstants.UNDESCRIBED_COUNT);
        if (omitted > 0) {
            text.append(String.format(
                    Locale.ROOT, "Left out of the records: %,d. --undescribed fail makes that an error.\n", omitted));
            appendCounts(text, result, SqlXmlConstants.UNDESCRIBED_COUNTS);
        }
        return text.toString();
    }

    private static void appendCounts(StringBuilder text, Message result, String header) {
        Map<?, ?> counts = requireNonNull(result.getHeader(header, Map.of(), Map.class));
        counts.forEach((name, count) -> text.append(String.format(Locale.ROOT, "%,12d  %s\n", (Long) count, name)));
    }

    private static long count(Message result, String header) {
        return requireNonNull(result.getHeader(header, 0L, Long.class));
    }
}
