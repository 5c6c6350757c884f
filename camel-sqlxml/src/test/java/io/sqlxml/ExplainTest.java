package io.sqlxml;

import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.internal.mapping.Mappings;
import java.io.IOException;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.Test;

class ExplainTest {
    @Test
    void describesNodesKeysTablesAndWhatASampleLeavesOver() throws IOException {
        try (DefaultCamelContext camel = new DefaultCamelContext()) {
            camel.getRegistry().bind("map", Mappings.xsd("", """
                    <xs:annotation><xs:appinfo>
                      <sql:relationship name="In" parent-key="no" child="part" child-key="[in part]"/>
                    </xs:appinfo></xs:annotation>
                    <xs:element name="Part" type="PartType" sql:relation="part"/>
                    <xs:complexType name="PartType">
                      <xs:all><xs:element name="Sub" type="PartType" sql:relationship="In"/></xs:all>
                      <xs:attribute name="no" type="xs:ID" sql:prefix="p"/>
                    </xs:complexType>"""));
            camel.start();

            assertThat(camel.createProducerTemplate()
                            .requestBody(
                                    "sqlxml:explain:ref:map?diagram=true", "<Part x='1'><a/><a/></Part>", String.class))
                    .isEqualTo("""
                            Nodes
                              Part      a row of part
                              Part/Sub  a row of part, with the content of Part
                              Part/@no  part.no, less the prefix "p"

                            Keys
                              Part/Sub  part.no -> part.in part

                            Tables that schemaGen would create
                              part
                                no       TEXT
                                in part  TEXT

                            With sgUseId
                              part.no       primary key
                              part.in part  refers to part.no

                            ```mermaid
                            erDiagram
                              "part" {
                                TEXT no
                                TEXT in_part "in part"
                              }
                              "part" ||--o{ "part" : "in part"
                            ```

                            Not consumed in the sample
                              Part/@x  once
                              Part/a   2 times
                            """);
        }
    }
}
