package io.sqlxml.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import io.sqlxml.SqlXmlConstants;
import io.sqlxml.SqlXmlDataException;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.Rig;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoreGuardsTest {
    @Test
    void nothingExternalIsRead() throws Exception {
        AtomicInteger requests = new AtomicInteger();
        HttpServer server =
                HttpServer.create(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
        server.createContext("/", request -> {
            requests.incrementAndGet();
            request.sendResponseHeaders(404, -1);
            request.close();
        });
        server.start();
        try (Rig rig = new Rig(Engine.H2)) {
            StoreFixture store = new StoreFixture(rig).define(StoreFixture.TABLE);
            for (String url : List.of(
                    "http://127.0.0.1:" + server.getAddress().getPort() + "/x", rig.file("own.xml", "<secret/>"))) {
                store.define(
                        "CREATE XML SCHEMA COLLECTION c AS '<schema xmlns=\"http://www.w3.org/2001/XMLSchema\"><include schemaLocation=\""
                                + url + "\"/><import namespace=\"urn:o\" schemaLocation=\"" + url
                                + "\"/><element name=\"a\"/></schema>'; ALTER TABLE t ALTER COLUMN x xml(c)");
                store.put(
                        1,
                        "<!DOCTYPE a SYSTEM '" + url
                                + "'><a xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:schemaLocation='urn:o "
                                + url + "'/>");
                assertThatThrownBy(() -> store.put(2, "<!DOCTYPE a [<!ENTITY e SYSTEM '" + url + "'>]><a>&e;</a>"))
                        .hasMessageContaining("external entity e");
                for (String query : List.of(
                        "doc(\"@\")",
                        "unparsed-text(\"@\")",
                        "json-doc(\"@\")",
                        "collection(\"@\")",
                        "available-environment-variables()",
                        "parse-xml(\"<!DOCTYPE a SYSTEM ''@''><a/>\")",
                        "function-lookup(xs:QName(\"fn:transform\"), 1) ! 1")) {
                    assertThat(store.where("x.exist('" + query.replace("@", url) + "') = 0"))
                            .as(query)
                            .containsExactly("1");
                }
                for (String query : List.of(
                        "import module namespace m = \"urn:m\" at \"@\"; 1",
                        "transform(map {\"stylesheet-location\": \"@\"})")) {
                    assertThatThrownBy(() -> store.where("x.exist('" + query.replace("@", url) + "') = 0"))
                            .hasMessageContaining("has an error");
                }
                store.define("ALTER TABLE t ALTER COLUMN x xml; DROP XML SCHEMA COLLECTION c");
            }
            assertThat(requests).hasValue(0);
        } finally {
            server.stop(0);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "maxDepth=2 | <a><b/></a> | <a><b><c/></b></a>",
                "maxAttributes=1 | <a b='1'/> | <a b='1' c='2'/>",
                "maxValueLength=10 | <a>123</a> | <a>1234</a>",
                "maxInputBytes=10 | <a>123</a> | <a>1234</a>",
                "maxEntityExpansions=0 | <a>&amp;</a> | <!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>",
                "maxEntityExpansions=2 | <!DOCTYPE a [<!ENTITY e 'x'>]><a b='&e;'>&e;</a> | <!DOCTYPE a [<!ENTITY e 'x'>]><a b='&e;&e;'>&e;</a>",
                "maxValueLength=80 | <a/> | <!DOCTYPE a [<!ENTITY e '12345678901234567890'>]><a>&e;&e;&e;&e;&e;&e;</a>"
            })
    void eachLimitIsRefusedByName(String option, String within, String beyond) throws IOException {
        try (Rig rig = new Rig(Engine.H2)) {
            new StoreFixture(rig).define(StoreFixture.TABLE);
            rig.send("sqlxml:store:t?" + option, within, SqlXmlConstants.KEY, 1);
            assertThatThrownBy(() -> rig.send("sqlxml:store:t?" + option, beyond, SqlXmlConstants.KEY, 2))
                    .isInstanceOf(SqlXmlDataException.class)
                    .hasMessageContaining(option);
            assertThat(rig.count("t")).isEqualTo(1);
        }
    }
}
