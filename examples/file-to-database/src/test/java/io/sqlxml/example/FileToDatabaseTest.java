package io.sqlxml.example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;

class FileToDatabaseTest {
    @Test
    void showsTheRowsAndTheXmlThatCameBack() throws Exception {
        ByteArrayOutputStream shown = new ByteArrayOutputStream();

        FileToDatabase.run(new PrintStream(shown, true, UTF_8));

        assertThat(shown.toString(UTF_8))
                .contains("{VOYAGE_NO=3, SHIP_NO=72, PORT=Cork, SAILED=2020-03-14}")
                .containsIgnoringWhitespaces(
                        "<Ship no=\"72\" title=\"Tern\"><Voyage no=\"3\" port=\"Cork\" sailed=\"2020-03-14\"/></Ship></Fleet>");
    }
}
