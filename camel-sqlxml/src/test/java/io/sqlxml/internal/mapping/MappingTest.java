package io.sqlxml.internal.mapping;

import static io.sqlxml.internal.mapping.Mappings.ofXsd;
import static io.sqlxml.internal.mapping.Mappings.xsd;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import java.io.StringReader;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import javax.xml.transform.stream.StreamSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MappingTest {
    private static final String FLEET = """
            <xs:annotation><xs:appinfo>
              <sql:relationship name="Crew" parent-key="no" child="crew" child-key="ship"/>
              <sql:relationship name="Sailor" parent="crew" parent-key="who" child="sailor" child-key="id" inverse="1"/>
              <sql:relationship name="Sub" parent="ship" parent-key="no" child="ship" child-key="[towed by]"/>
            </xs:appinfo></xs:annotation>
            <xs:element name="Fleet"><xs:complexType><xs:sequence><xs:element ref="Ship"/></xs:sequence>
            </xs:complexType></xs:element>
            <xs:element name="Ship" type="ShipType" sql:relation="[ship]" sql:key-fields="no"/>
            <xs:element name="Mark" abstract="true" type="xs:date"/>
            <xs:element name="Built" substitutionGroup="Mark"/>
            <xs:simpleType name="Count"><xs:restriction base="xs:short"/></xs:simpleType>
            <xs:attributeGroup name="Keyed"><xs:attribute name="no" type="Count" default="7"/></xs:attributeGroup>
            <xs:group name="Marks"><xs:choice><xs:element ref="Mark"/><xs:element ref="Mark"/></xs:choice></xs:group>
            <xs:complexType name="Craft"><xs:group ref="Marks"/><xs:attributeGroup ref="Keyed"/></xs:complexType>
            <xs:complexType name="ShipType"><xs:complexContent><xs:extension base="Craft"><xs:sequence>
              <xs:element name="Plan" type="xs:anyType" sql:field="[deck plan]"/>
              <xs:element name="Sailor" type="xs:string" sql:relationship="Crew Sailor"/>
              <xs:element name="Tow" type="ShipType" sql:relationship="Sub" sql:max-depth="3"/>
            </xs:sequence><xs:attribute ref="xml:lang"/></xs:extension></xs:complexContent></xs:complexType>""";

    private static List<String> summary(Mapping mapping) {
        return mapping.nodes().stream()
                .map(node ->
                        node.path() + " " + node.role() + " " + node.table() + "." + node.field() + " " + node.type())
                .toList();
    }

    @Test
    void resolvesTypesGroupsSubstitutionAndRecursion() {
        Mapping mapping = ofXsd(FLEET);

        assertThat(summary(mapping))
                .containsExactly(
                        "Fleet WRAPPER null.null STRING",
                        "Fleet/Ship ROW ship.null STRING",
                        "Fleet/Ship/Mark UNMAPPED ship.null STRING",
                        "Fleet/Ship/Built COLUMN ship.Built DATE",
                        "Fleet/Ship/@no COLUMN ship.no INT",
                        "Fleet/Ship/Plan COLUMN ship.deck plan STRING",
                        "Fleet/Ship/Sailor ROW sailor.Sailor STRING",
                        "Fleet/Ship/Tow ROW ship.null STRING",
                        "Fleet/Ship/@lang COLUMN ship.lang STRING",
                        "Ship ROW ship.null STRING");
        assertThat(mapping.tables()).map(TableName::name).containsExactly("ship", "crew", "sailor");
        MappingNode ship = mapping.topLevels().get(1);
        MappingNode tow = ship.children().get(4);
        assertThat(tow.children()).contains(tow);
        assertThat(tow.hasSameTypeAs(ship)).isTrue();
        assertThat(tow.maxDepth()).isEqualTo(3);
        assertThat(tow.relationshipSteps().get(0).childKey()).containsExactly("towed by");
        assertThat(ship.children().get(2).holdsMarkup()).isTrue();
        assertThat(ship.children().get(3).relationshipSteps())
                .map(RelationshipStep::inverse)
                .containsExactly(false, true);
        assertThat(ship.attributes().get(0).defaultValue()).isEqualTo("7");
        assertThat(ship.attributes().get(1).name()).isEqualTo(new QName(XMLConstants.XML_NS_URI, "lang"));
    }

    @Test
    void readsXdr() {
        Mapping mapping = Mappings.of(Map.of("mem:maps/main.xsd", """
                <Schema xmlns="urn:schemas-microsoft-com:xml-data" xmlns:sql="urn:schemas-microsoft-com:xml-sql"
                        xmlns:dt="urn:schemas-microsoft-com:xml:datatypes">
                  <AttributeType name="no" dt:type="i8"/>
                  <ElementType name="port" sql:field="a"/>
                  <ElementType name="Ship">
                    <AttributeType name="trips" dt:type="idrefs"/>
                    <attribute type="no"/><group><element type="port" sql:field="b"/></group>
                    <attribute type="trips" sql:relation="trip">
                      <sql:relationship key-relation="Ship" key="no" foreign-relation="trip" foreign-key="ship"/>
                    </attribute>
                  </ElementType>
                </Schema>"""));

        assertThat(summary(mapping))
                .containsExactly(
                        "Ship ROW Ship.null STRING",
                        "Ship/@no COLUMN Ship.no LONG",
                        "Ship/port COLUMN Ship.b STRING",
                        "Ship/@trips ROW trip.trips IDREFS");
        assertThat(mapping.nodes().get(3).makesNoRecord()).isTrue();
        assertThat(mapping.tables()).hasSize(1);
        assertThatThrownBy(mapping::validationSchema).hasMessageContainingAll("validate", "XDR");
    }

    @Test
    void followsRelativeIncludesAndImportsAndValidatesWithThem() throws Exception {
        Mapping mapping = Mappings.of(Map.of(
                "mem:maps/main.xsd",
                xsd("targetNamespace='urn:a' xmlns:a='urn:a' xmlns:b='urn:b'", """
                        <xs:include schemaLocation="../common/types.xsd"/>
                        <xs:import namespace="urn:b" schemaLocation="b.xsd"/>
                        <xs:import namespace="urn:unused" schemaLocation="other:unused.xsd"/>
                        <xs:import namespace="http://www.w3.org/XML/1998/namespace"/>
                        <xs:element name="Ship"><xs:complexType><xs:complexContent><xs:extension base="a:Craft">
                        <xs:sequence><xs:element ref="b:port"/></xs:sequence><xs:attribute ref="xml:lang"/>
                        </xs:extension></xs:complexContent></xs:complexType></xs:element>"""),
                "mem:common/types.xsd",
                xsd("elementFormDefault='qualified'", """
                        <xs:include schemaLocation="./types.xsd"/>
                        <xs:simpleType name="No"><xs:restriction base="xs:int"/></xs:simpleType>
                        <xs:complexType name="Craft"><xs:sequence><xs:element name="no" type="No"/></xs:sequence>
                        </xs:complexType>"""),
                "mem:maps/b.xsd",
                xsd("targetNamespace='urn:b'", """
                        <xs:element name="port"/><xs:element name="Other"><xs:complexType/></xs:element>""")));

        assertThat(mapping.nodes())
                .map(node -> node.name().toString())
                .startsWith("{urn:a}Ship", "{urn:a}no", "{urn:b}port")
                .hasSize(4);
        var validator = mapping.validationSchema().newValidator();
        String ship = "<Ship xmlns='urn:a' xml:lang='en'><no>%s</no><port xmlns='urn:b'/></Ship>";
        validator.validate(new StreamSource(new StringReader(ship.replace("%s", "1"))));
        assertThatThrownBy(() -> validator.validate(new StreamSource(new StringReader(ship.replace("%s", "x")))))
                .hasMessageContaining("'x'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            <xs:element name='V' type='Nope'/> | Ship/V | type Nope is not defined
            <xs:element name='V' type='xs:strng'/> | Ship/V | Did you mean string
            <xs:element name='V' type='q:T'/> | Ship/V | xmlns:q
            <xs:element ref='V'/> | Ship/V | element V is not defined
            <xs:group ref='G'/> | Ship | group G is not defined
            <xs:element name='V' type='Loop'/> | Ship/V | depends on itself
            <xs:element name='V' sql:relation='v'/> | Ship/V | relationship is required
            <xs:element name='V' sql:relationship='Nope'/> | Ship/V | relationship Nope is not defined
            <xs:element name='V' sql:relationship='Uneven'/> | Ship/V | same number of columns
            <xs:element name='V' sql:relationship='Far'/> | Ship/V | has the parent dock
            <xs:element name='V' sql:relationship='R' sql:relation='w'/> | Ship/V | has the child v
            <xs:element name='b' sql:relationship='R' type='xs:hexBinary'/> | Ship/b | cannot be a key
            <xs:element name='V' sql:mapped='no'/> | Ship/V | 1, 0, true or false
            <xs:element name='V' sql:max-depth='51'/> | Ship/V | 1 to 50
            <xs:element name='V' sql:use-cdata='1' sql:encode='url'/> | Ship/V | cannot be used with
            <xs:element name='V' sql:use-cdata='1' type='xs:ID'/> | Ship/V | the type ID
            <xs:element name='V' sql:prefix='a' fixed='b'/> | Ship/V | a fixed value
            <xs:element name='V' sql:field='[a'/> | Ship/V | closing ]
            <xs:element name='V' sql:limit-value='a'/> | Ship/V | sql:limit-field
            <xs:element name='V'><xs:attribute name='a'/></xs:element> | Ship/V/@a | cannot stand directly inside
            """)
    void namesThePathOfAFault(String child, String path, String words) {
        Failure failure = (Failure) catchThrowable(() -> ofXsd("""
                <xs:annotation><xs:appinfo>
                  <sql:relationship name="R" parent-key="a" child="v" child-key="b"/>
                  <sql:relationship name="Uneven" parent-key="a b" child="v" child-key="b"/>
                  <sql:relationship name="Far" parent="dock" parent-key="a" child="v" child-key="b"/>
                </xs:appinfo></xs:annotation>
                <xs:simpleType name="Loop"><xs:restriction base="Loop"/></xs:simpleType>
                <xs:element name="Ship" sql:relation="ship"><xs:complexType><xs:sequence>%s</xs:sequence>
                </xs:complexType></xs:element>""".formatted(child)));

        assertThat(failure).hasMessageContainingAll(words, "main.xsd, line 7");
        assertThat(failure.path()).isEqualTo(path);
        assertThat(failure.kind()).isEqualTo(Failure.Kind.DEFINITION);
    }

    @Test
    void refusesAnIncludeThatIsNotRelativeAndAMappingWithoutColumns() {
        assertThatThrownBy(() -> ofXsd("<xs:include schemaLocation='mem:maps/main.xsd'/>"))
                .hasMessageContaining("relative path");
        assertThatThrownBy(() -> ofXsd("<xs:element name='a' sql:is-constant='1'/>"))
                .hasMessageContaining("maps to a column");
    }

    @Test
    void sharesTheNodesOfATypeThatIsReachedInManyWays() {
        StringBuilder body = new StringBuilder("<xs:element name='top' type='T0' sql:relation='t'/>");
        for (int i = 0; i < 2000; i++) {
            body.append("""
                    <xs:complexType name="T%d"><xs:all><xs:element name="a" type="T%d"/><xs:element name="b" type="T%2$d"/>
                    </xs:all></xs:complexType>""".formatted(i, i + 1));
        }
        body.append("<xs:simpleType name='T2000'><xs:list itemType='xs:int'/></xs:simpleType>");

        assertThat(ofXsd(body.toString()).nodes()).hasSize(4001);
    }

    @Test
    void aDamagedSchemaGivesAMappingOrAFailureOfDefinition() {
        List<String> tokens = Pattern.compile("\"[^\"]*\"|[\\w:-]+=\"[^\"]*\"|<[^<>]*/>|[\\w:-]+|[\\s\\S]")
                .matcher(FLEET)
                .results()
                .map(match -> match.group())
                .toList();
        List<String> attributes = Pattern.compile("[\\w:-]+=\"[^\"]*\"")
                .matcher(FLEET)
                .results()
                .map(match -> match.group())
                .toList();
        Random random = new Random(1);
        int read = 0;
        for (int i = 0; i < Integer.getInteger("fuzz", 600); i++) {
            String from = attributes.get(random.nextInt(attributes.size()));
            String to = random.nextBoolean() ? attributes.get(random.nextInt(attributes.size())) : "";
            String damaged = i % 3 > 0
                    ? FLEET.replace(from, i % 5 == 0 ? from.replaceFirst("\".*", "\"\"") : to)
                    : FLEET.replace(
                            tokens.get(random.nextInt(tokens.size())), tokens.get(random.nextInt(tokens.size())));
            try {
                read += ofXsd(damaged).topLevels().size();
            } catch (Failure failure) {
                assertThat(failure.kind()).isEqualTo(Failure.Kind.DEFINITION);
            }
        }
        assertThat(read).isPositive();
    }
}
