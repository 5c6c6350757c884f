package io.sqlxml.internal.camel.operation;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.internal.camel.message.SpooledBody;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.write.reject.RejectSink;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;

/** Sends rejected records to {@code rejectUri}, each with the headers of the message that it came from. */
final class RejectSender {
    private final Endpoint destination;
    private final ProducerTemplate template;

    RejectSender(CamelContext context, String uri) {
        try {
            destination = context.getEndpoint(uri);
        } catch (RuntimeException e) {
            throw Failure.definition("The rejectUri is no endpoint: " + e.getMessage())
                    .causedBy(e);
        }
        template = context.createProducerTemplate();
    }

    RejectSink of(Exchange origin) {
        return (text, error, line) -> {
            Exchange reject = destination.createExchange();
            Map<String, Object> headers = reject.getMessage().getHeaders();
            headers.putAll(origin.getMessage().getHeaders());
            // Under the source's name, each rejected record would overwrite the one before it in a file endpoint.
            headers.remove(Exchange.FILE_NAME);
            headers.put(SqlXmlConstants.ERROR, error);
            headers.put(SqlXmlConstants.LINE, line);
            SpooledBody.setBytes(reject, text);
            Exception failure = template.send(destination, reject).getException();
            if (failure != null) {
                throw Failure.environment(
                                "A rejected record could not be sent to rejectUri, so the load was not committed: "
                                        + Failure.sensitive(failure.toString()))
                        .atLine(line)
                        .causedBy(failure);
            }
        };
    }

    void stop() {
        template.stop();
    }
}
