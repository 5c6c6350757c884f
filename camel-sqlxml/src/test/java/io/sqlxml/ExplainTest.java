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

                            What those tables do not keep
                              The order of Part is not kept, since table part has no key that records it. Create the \
                            table with a generated primary key, or name a column to sort by in sql:key-fields.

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

    @Test
    void saysWhereOffsetsAndOrderAreNotKept() throws IOException {
        try (DefaultCamelContext camel = new DefaultCamelContext()) {
            camel.getRegistry().bind("map", Mappings.xsd("", """
                    <xs:annotation><xs:appinfo>
                      <sql:relationship name="Via" parent="way" parent-key="no" child="nd" child-key="way"/>
                    </xs:appinfo></xs:annotation>
                    <xs:element name="way"><xs:complexType>
                      <xs:sequence><xs:element name="nd" maxOccurs="unbounded" sql:relationship="Via"/></xs:sequence>
                      <xs:attribute name="seen" type="xs:dateTime"/>
                    </xs:complexType></xs:element>"""));
            camel.start();

            assertThat(camel.createProducerTemplate().requestBody("sqlxml:explain:ref:map", "", String.class))
                    .contains("offset is not kept in way.seen", "the day before", "The order of way/nd is not kept")
                    .doesNotContain("The order of way is");
        }
    }
}
