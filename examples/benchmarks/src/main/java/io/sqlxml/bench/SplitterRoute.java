package io.sqlxml.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.zaxxer.hikari.HikariDataSource;
import java.io.ByteArrayInputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** What Camel offers without this component: a streaming splitter, a DOM for each 500 customers, and camel-sql batches. */
final class SplitterRoute implements AutoCloseable {
    private final HikariDataSource pool = new HikariDataSource();
    private final CamelContext camel = new DefaultCamelContext();
    private final ProducerTemplate template;

    SplitterRoute(ScratchSchema server) throws Exception {
        pool.setJdbcUrl(server.tunedUrl());
        pool.setMaximumPoolSize(1);
        camel.getRegistry().bind("db", pool);
        RouteBuilder.addRoutes(
                camel,
                routes -> routes.from("direct:file")
                        .split(routes.expression()
                                .tokenize()
                                .token("Customer")
                                .xml(true)
                                .group("500")
                                .end())
                        .streaming()
                        .stopOnException()
                        .process(SplitterRoute::cutIntoRows)
                        .setBody(routes.variable("customers"))
                        .to("sql:INSERT INTO customers VALUES (#, #, #)?batch=true")
                        .setBody(routes.variable("orders"))
                        .to("sql:INSERT INTO orders VALUES (#, #, #, #)?batch=true")
                        .setBody(routes.variable("lines"))
                        .to("sql:INSERT INTO order_lines VALUES (#, #, #, #, #)?batch=true"));
        camel.start();
        template = camel.createProducerTemplate();
    }

    void load(Path file) {
        template.sendBody("direct:file", file.toFile());
    }

    private static void cutIntoRows(Exchange exchange) throws Exception {
        byte[] group = ("<g>" + exchange.getMessage().getBody(String.class) + "</g>").getBytes(UTF_8);
        Element root = DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(group))
                .getDocumentElement();
        List<List<?>> customers = new ArrayList<>();
        List<List<?>> orders = new ArrayList<>();
        List<List<?>> lines = new ArrayList<>();
        for (Element customer : children(root, "Customer")) {
            int id = Integer.parseInt(customer.getAttribute("id"));
            customers.add(Arrays.asList(
                    id, text(customer, "Name"), Objects.requireNonNullElse(text(customer, "City"), "unknown")));
            for (Element order : children(customer, "Order")) {
                long orderId = Long.parseLong(order.getAttribute("id"));
                orders.add(Arrays.asList(
                        orderId, id, LocalDateTime.parse(order.getAttribute("placed")), text(order, "Note")));
                for (Element line : children(order, "Line")) {
                    lines.add(List.of(
                            orderId,
                            Integer.valueOf(line.getAttribute("no")),
                            line.getAttribute("sku"),
                            Integer.valueOf(line.getAttribute("qty")),
                            new BigDecimal(line.getAttribute("price"))));
                }
            }
        }
        exchange.setVariable("customers", customers);
        exchange.setVariable("orders", orders);
        exchange.setVariable("lines", lines);
    }

    private static List<Element> children(Element parent, String name) {
        NodeList nodes = parent.getChildNodes();
        return IntStream.range(0, nodes.getLength())
                .mapToObj(nodes::item)
                .filter(node -> node.getNodeName().equals(name))
                .map(Element.class::cast)
                .toList();
    }

    private static @Nullable String text(Element parent, String name) {
        return children(parent, name).stream()
                .map(Element::getTextContent)
                .findFirst()
                .orElse(null);
    }

    @Override
    public void close() {
        camel.stop();
        pool.close();
    }
}
