package io.sqlxml.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.SqlXmlDataException;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.testing.Fleet;
import io.sqlxml.testing.MappingBuilder;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.camel.Message;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;

/** Dumps as they are published: as gzip, bzip2, xz or zip. */
class CompressedInputTest {
    private static String setUp(Rig rig) {
        rig.sql("CREATE TABLE t (n INT PRIMARY KEY, v VARCHAR(9))");
        return "sqlxml:load:" + rig.file("m.xsd", MappingBuilder.schema(MappingBuilder.element("t", "@n", "@v")));
    }

    /** Each part becomes a stream of its own, as parallel compressors write them. */
    private static byte[] compress(String format, byte[]... parts) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (byte[] part : parts) {
            try (OutputStream out = new CompressorStreamFactory().createCompressorOutputStream(format, bytes)) {
                out.write(part);
            }
        }
        return bytes.toByteArray();
    }

    /** Takes names and contents in turn. A content is text or bytes. */
    private static byte[] zip(int method, Object... files) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(bytes)) {
            for (int i = 0; i < files.length; i += 2) {
                byte[] content = files[i + 1] instanceof String text ? text.getBytes(UTF_8) : (byte[]) files[i + 1];
                ZipEntry entry = new ZipEntry((String) files[i]);
                entry.setMethod(method);
                if (method == ZipEntry.STORED) {
                    CRC32 crc = new CRC32();
                    crc.update(content);
                    entry.setCrc(crc.getValue());
                    entry.setSize(content.length);
                }
                out.putNextEntry(entry);
                out.write(content);
            }
        }
        return bytes.toByteArray();
    }

    private static String rows(int from, int count) {
        return Fleet.document(count, n -> "<t n='" + (from + n) + "'/>");
    }

    @OnEachDatabase
    void eachFormatLoadsAndKeepsToTheLimits(Rig rig) throws IOException {
        String uri = setUp(rig);
        int loaded = 0;
        for (String format : List.of("gz", "bzip2", "xz", "zip")) {
            String first = rows(loaded, 6000);
            String second = rows(loaded + 6000, 1);
            byte[] packed = format.equals("zip")
                    ? zip(ZipEntry.DEFLATED, "a.xml", first, "b.xml", second)
                    : compress(format, first.getBytes(UTF_8), second.getBytes(UTF_8));
            int limit = first.length() + second.length() - 1;
            assertThatThrownBy(() -> rig.send(uri + "?maxInputBytes=" + limit, packed))
                    .hasMessageContaining("maxInputBytes=" + limit);
            assertThatThrownBy(() -> rig.send(uri + "?maxErrors=-1", Arrays.copyOf(packed, packed.length - 5)))
                    .isInstanceOf(SqlXmlDataException.class)
                    .hasMessageContaining("damaged or ends early");
            assertThat(rig.count("t")).isEqualTo(loaded);

            rig.send(uri, packed);
            loaded += 6001;
            assertThat(rig.count("t")).as(format).isEqualTo(loaded);
        }
    }

    private static String digest(byte[] packed, int length) {
        Input input = Input.ofBytes(new ByteArrayInputStream(packed, 0, length), Limits.DEFAULT);
        input.startDigest();
        return input.finishDigest();
    }

    @Test
    void anArchiveThatIsCutAnywhereFails() throws IOException {
        byte[] part = rows(0, 3).getBytes(UTF_8);
        for (String format : List.of("gz", "bzip2", "xz", "deflated", "stored")) {
            boolean archive = format.endsWith("ed");
            byte[] whole = archive
                    ? zip(format.equals("stored") ? ZipEntry.STORED : ZipEntry.DEFLATED, "a", part, "b", part)
                    : compress(format, part, part);
            assertThat(digest(whole, whole.length))
                    .isEqualTo(digest((rows(0, 3) + rows(0, 3)).getBytes(UTF_8), 2 * part.length));
            for (int length = 10; length < whole.length; length++) {
                int cut = length;
                // The first of two streams is a whole file.
                if (archive || cut != whole.length / 2) {
                    assertThatThrownBy(() -> digest(whole, cut), "%s at %d", format, cut)
                            .isInstanceOf(Failure.class);
                }
            }
        }
    }

    @OnEachDatabase
    void theFilesOfAZipAreDocumentsOfOneLoad(Rig rig) throws IOException {
        String uri = setUp(rig) + "?loadId=dump";
        byte[] archive = zip(
                ZipEntry.DEFLATED,
                "data/",
                "",
                "data/one.xml",
                "<?xml version='1.0' encoding='ISO-8859-1'?><t n='1' v='å'/>".getBytes(ISO_8859_1),
                "__MACOSX/data/._one.xml",
                "\0\5",
                "README",
                "Released under no conditions.",
                "data/two.gpx",
                "<t n='2' v='ø'/>".getBytes(UTF_16),
                "three.xml",
                "\uFEFF<t n='3' v='€'/>");

        assertThatThrownBy(() -> rig.send(uri + "&undescribed=fail", archive))
                .hasMessageContainingAll("README", "not an XML document");
        Message result = rig.send(uri, archive);

        assertThat(rig.rows("SELECT n, v FROM t ORDER BY n")).containsExactly("1 | å", "2 | ø", "3 | €");
        assertThat(result.getHeader(SqlXmlConstants.UNDESCRIBED_COUNTS)).isEqualTo(Map.of("README", 1L));
        assertThat(rig.send(uri, archive).getHeader(SqlXmlConstants.DUPLICATE)).isEqualTo(true);
    }

    @OnEachDatabase
    void theFilesBesideTheDataOfAZipAreLeftOut(Rig rig) throws IOException {
        byte[] archive = zip(
                ZipEntry.DEFLATED,
                "._a.xml",
                "\0\5",
                "a.xml",
                "<t n='1'/>",
                "make.xsl",
                "<xsl:template xmlns:xsl='http://www.w3.org/1999/XSL/Transform'><t n='2'/></xsl:template>",
                "README.md",
                "<p align=center>",
                "Guide.docx",
                zip(ZipEntry.DEFLATED, "word/document.xml", "<document/>"));

        Message result = rig.send(setUp(rig), archive);

        assertThat(rig.rows("SELECT n FROM t")).containsExactly("1");
        assertThat(result.getHeader(SqlXmlConstants.UNDESCRIBED_COUNTS))
                .isEqualTo(Map.of("make.xsl", 1L, "README.md", 1L, "Guide.docx", 1L));
    }

    @OnEachDatabase
    void aFaultNamesItsFileAndNothingIsLoaded(Rig rig) throws IOException {
        String uri = setUp(rig);
        ByteArrayOutputStream tar = new ByteArrayOutputStream();
        try (TarArchiveOutputStream out = new TarArchiveOutputStream(tar)) {
            out.putArchiveEntry(new TarArchiveEntry("a.xml"));
            out.closeArchiveEntry();
        }
        byte[] changed = new String(zip(ZipEntry.STORED, "a.xml", "<t n='1'/>"), ISO_8859_1)
                .replace("'1'", "'2'")
                .getBytes(ISO_8859_1);
        Map<String, byte[]> faults = Map.of(
                "line 2 of b.xml: The XML is not well formed",
                zip(ZipEntry.DEFLATED, "a.xml", "<t n='1'/>", "b.xml", "\n<t", "c.xml", "<t n='3'/>"),
                "line 3 of b.xml, t",
                zip(ZipEntry.DEFLATED, "a.xml", "<t n='1'/>", "b.xml", "\n\n<t n='1'/>", "c.xml", "<t n='3'/>"),
                "a.xml has a wrong checksum",
                changed,
                "a.xml.gz: The input is in the format gzip",
                zip(ZipEntry.DEFLATED, "a.xml.gz", compress("gz", "<t n='1'/>".getBytes(UTF_8))),
                "in the format tar",
                compress("gz", tar.toByteArray()),
                "has no files",
                zip(ZipEntry.DEFLATED));

        faults.forEach((words, body) -> assertThatThrownBy(() -> rig.send(uri, body))
                .isInstanceOf(SqlXmlDataException.class)
                .hasMessageContaining(words));
        assertThat(rig.count("t")).isZero();
    }

    @OnEachDatabase
    void aDataFileMayBeTheOnlyFileOfAZip(Rig rig) throws IOException {
        setUp(rig);
        byte[] two = zip(ZipEntry.DEFLATED, "a.dat", "1\ta\r\n", "b.dat", "2\tb\r\n");

        assertThatThrownBy(() -> rig.send("sqlxml:bcpIn?table=t", two)).hasMessageContaining("more than one file");
        rig.send("sqlxml:bcpIn?table=t", zip(ZipEntry.DEFLATED, "a.dat", "3\tc\r\n"));

        assertThat(rig.rows("SELECT n, v FROM t")).containsExactly("3 | c");
    }
}
