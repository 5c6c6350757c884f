package io.sqlxml.internal.xml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.internal.error.Failure;
import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class XmlWriterTest {
    private static String written(IllegalCharacters illegal, Charset charset, Consumer<XmlWriter> content) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        XmlWriter xml = new XmlWriter(bytes, illegal, charset);
        xml.start("a");
        content.accept(xml);
        xml.end();
        xml.flush();
        return bytes.toString(UTF_8);
    }

    private static String written(Consumer<XmlWriter> content) {
        return written(IllegalCharacters.FAIL, UTF_8, content);
    }

    @Test
    void escapesByPlace() {
        String value = "&<>\"'\t\n\ré€😀";
        assertThat(written(xml -> xml.attribute("b", value)))
                .isEqualTo("<a b=\"&amp;&lt;&gt;&quot;'&#x09;&#x0A;&#x0D;é€😀\"/>");
        assertThat(written(xml -> xml.text(value))).isEqualTo("<a>&amp;&lt;&gt;\"'\t\n&#x0D;é€😀</a>");
        assertThat(written(xml -> xml.text(""))).isEqualTo("<a></a>");
        assertThat(written(xml -> xml.cdata("x]]>y"))).isEqualTo("<a><![CDATA[x]]]><![CDATA[]>y]]></a>");
    }

    @Test
    void writesValuesLongerThanItsBuffer() {
        assertThat(written(xml -> xml.text("ab😀<".repeat(30_000))))
                .isEqualTo("<a>" + "ab😀&lt;".repeat(30_000) + "</a>");
    }

    @Test
    void treatsIllegalCharactersAsTold() {
        assertThatThrownBy(() -> written(xml -> xml.text("\uD800"))).hasMessageContaining("0xD800");
        assertThat(written(IllegalCharacters.REPLACE, UTF_8, xml -> xml.comment("\u0001")))
                .isEqualTo("<a><!--\uFFFD--></a>");
        assertThat(written(IllegalCharacters.REFERENCE, UTF_8, xml -> xml.cdata("x\0y")))
                .isEqualTo("<a><![CDATA[x]]>&#x00;<![CDATA[y]]></a>");
        assertThatThrownBy(() -> written(IllegalCharacters.REFERENCE, UTF_8, xml -> xml.comment("\u0001")))
                .hasMessageContaining("0x0001");
    }

    @Test
    void refersToWhatTheCharsetLacks() {
        Charset latin = StandardCharsets.ISO_8859_1;
        assertThat(written(IllegalCharacters.FAIL, latin, xml -> xml.markup("<é c='€'>😀<![CDATA[€]]></é>")))
                .isEqualTo("<a><é c='&#x20AC;'>&#x1F600;<![CDATA[]]>&#x20AC;<![CDATA[]]></é></a>");
        assertThatThrownBy(() -> written(IllegalCharacters.FAIL, latin, xml -> xml.start("Ω")))
                .hasMessageContaining("ISO-8859-1");
    }

    @Test
    void refusesWhatWouldEndACommentOrInstruction() {
        assertThatThrownBy(() -> written(xml -> xml.comment("a-"))).hasMessageContaining("9322");
        assertThatThrownBy(() -> written(xml -> xml.instruction("t", "?>"))).isInstanceOf(Failure.class);
    }
}
