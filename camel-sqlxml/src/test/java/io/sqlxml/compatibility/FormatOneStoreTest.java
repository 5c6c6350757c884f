package io.sqlxml.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.SqlXmlDataException;
import io.sqlxml.testing.Rig;
import java.util.List;
import java.util.Map;

/** The xml store that the first release wrote still works. The file inputs/store.sql has its definitions. */
class FormatOneStoreTest {
    private static final ReleasedDump DUMP = new ReleasedDump(1);
    /** No database takes a name of this length, so the table has a shortened one. */
    private static final String TOPICS = "topics" + "_with_a_name_that_is_too_long".repeat(9);

    private static final String LONG_TITLE =
            "Æbler and Pears, with a title of more than the sixty-four bytes that an index holds";

    /** Conditions that an index serves, each with the books of the dump that meet it. */
    private static final Map<String, List<Integer>> SEARCHES = Map.ofEntries(
            Map.entry("doc.exist('/book[@isbn = \"0-19\"]') = 1", List.of(1)),
            Map.entry("doc.exist('/book[author = \"Ada Reyes\"]') = 1", List.of(1, 3)),
            Map.entry("doc.exist('/book[title = \"" + LONG_TITLE + "\"]') = 1", List.of(2)),
            Map.entry("doc.exist('/book[@price > 12]') = 1", List.of(1, 3)),
            Map.entry("doc.exist('/book[@price < -2]') = 1", List.of(2)),
            Map.entry("doc.exist('//author[. = \"Zoë Okafor\"]') = 1", List.of(2)),
            Map.entry("doc.exist('//*[. = \"sea\"]') = 1", List.of(1)),
            Map.entry(
                    "doc.exist('declare namespace p = \"urn:press\"; /book/p:blurb[@p:lang = \"en\"]') = 1",
                    List.of(2)),
            Map.entry(
                    "doc.exist('declare namespace p = \"urn:press\"; /book[p:blurb = \"Very ripe fruit\"]') = 1",
                    List.of(2)),
            Map.entry("CONTAINS(doc, 'running')", List.of(1)),
            Map.entry("CONTAINS(doc, 'æbler AND pear')", List.of(2)),
            Map.entry("CONTAINS(doc, '\"tide ran\" OR \"harb*\"')", List.of(1, 3)));

    private static void assertSearchesAnswer(RestoredStore store) {
        SEARCHES.forEach((condition, books) ->
                assertThat(store.booksWhere(condition)).as(condition).isEqualTo(books));
    }

    private static List<String> authors(Rig rig) {
        return rig.rows("SELECT id, ordinal, full_name FROM authors ORDER BY id, ordinal");
    }

    private static List<String> topics(RestoredStore store) {
        return store.select("SELECT b.id, t.topic FROM books b JOIN " + TOPICS + " t ON t.id = b.id ORDER BY b.id");
    }

    private static String book(String isbn, String price, String content) {
        return "<book isbn='" + isbn + "' price='" + price + "'><title>Maps</title>" + content + "</book>";
    }

    @OnEachDump
    void queriesGiveTheStoredRows(Rig rig) {
        RestoredStore store = new RestoredStore(DUMP, rig);

        assertSearchesAnswer(store);
        assertThat(store.select(
                        "SELECT isbn, heading, doc.value('(/book/title)[1]', 'nvarchar(99)') FROM books WHERE id = 2"))
                .containsExactly("0-27 | <title>" + LONG_TITLE + "</title> | " + LONG_TITLE);
        assertThat(store.select("SELECT s.value('.', 'int') FROM books CROSS APPLY reviews.nodes('/*') AS r(s)"))
                .containsExactly("4", "5");
        assertThat(store.select("SELECT sender, seq FROM letters WHERE body.exist('/to[. = \"Okafor\"]') = 1"))
                .containsExactly("Lund | 2");
    }

    @OnEachDump
    void theStoredIndexRowsAreRead(Rig rig) {
        RestoredStore store = new RestoredStore(DUMP, rig);
        // The documents become unparsable, and the notes of that are deleted. Only the dump's index rows can now
        // answer.
        rig.sql("""
                UPDATE books SET doc = '<broken' WHERE id < 3;
                DELETE FROM sqlxml_8_notes WHERE k1 < 3;
                UPDATE letters SET body = '<broken';
                DELETE FROM sqlxml_2_notes;
                """);

        assertThat(
                        store.select(
                                "SELECT doc.value('(/book/author)[1]', 'nvarchar(99)'), doc.value('/book/@price', 'int') FROM books WHERE id = 2"))
                .containsExactly("Zoë Okafor | -3");
        assertThat(store.select("SELECT body.value('(/to)[1]', 'varchar(9)') FROM letters ORDER BY seq"))
                .containsExactly("Reyes", "Okafor");
        for (String condition : List.of(
                "doc.exist('/book[@isbn = \"0-35\"]') = 1",
                "doc.exist('/book[@price > 13]') = 1",
                "doc.exist('//topic[. = \"ice\"]') = 1",
                "CONTAINS(doc, 'winter')")) {
            assertThat(store.booksWhere(condition)).as(condition).containsExactly(3);
        }
        // A book that the index rows do select is parsed, which shows that a scan would have failed above.
        assertThatThrownBy(() -> store.booksWhere("doc.exist('/book[@price < 0][count(author) = 1]') = 1"))
                .hasMessageContaining("key \"2\"");
    }

    @OnEachDump
    void theNotedRowIsCaughtUpWith(Rig rig) {
        RestoredStore store = new RestoredStore(DUMP, rig);
        assertThat(rig.rows("SELECT k1 FROM sqlxml_8_notes")).containsExactly("3");
        assertThat(rig.rows("SELECT isbn FROM books WHERE id = 3")).containsExactly("NULL");

        assertThat(store.select("SELECT isbn, heading FROM books WHERE id = 3"))
                .containsExactly("0-35 | <title>Winter Harbours</title>");

        assertThat(rig.count("sqlxml_8_notes")).isZero();
        assertThat(authors(rig))
                .containsExactly("1 | 1 | Ines Lund", "1 | 2 | Ada Reyes", "2 | 1 | Zoë Okafor", "3 | 1 | Ada Reyes");
        assertThat(topics(store)).containsExactly("1 | sea", "3 | ice");
    }

    @OnEachDump
    void theStoredTriggersFireOnPlainSql(Rig rig) {
        RestoredStore store = new RestoredStore(DUMP, rig);
        rig.sql("""
                DELETE FROM books WHERE id = 1;
                UPDATE books SET id = 20, isbn = NULL WHERE id = 2;
                INSERT INTO books (id, doc) VALUES (4, '<book isbn="0-43"><title>Maps</title><author>Li Wen</author></book>');
                UPDATE letters SET body = '<to>Wen</to>' WHERE seq = 1;
                INSERT INTO letters VALUES ('Reyes', 1, '<to>Wen</to>');
                """);

        assertThat(store.select("SELECT id, isbn FROM books WHERE CONTAINS(doc, 'map OR pear OR tide') ORDER BY id"))
                .containsExactly("4 | 0-43", "20 | 0-27");
        assertThat(authors(rig)).containsExactly("3 | 1 | Ada Reyes", "4 | 1 | Li Wen", "20 | 1 | Zoë Okafor");
        assertThat(rig.rows("SELECT DISTINCT k1 FROM sqlxml_9_nodes")).containsExactlyInAnyOrder("3", "4", "20");
        assertThat(store.select(
                        "SELECT sender, seq FROM letters WHERE body.exist('/to[. = \"Wen\"]') = 1 ORDER BY sender"))
                .containsExactly("Lund | 1", "Reyes | 1");
    }

    @OnEachDump
    void anUnchangedDocumentGivesTheStoredIndexRows(Rig rig) {
        RestoredStore store = new RestoredStore(DUMP, rig);
        String terms =
                "SELECT 'word', k1, term FROM sqlxml_13_words WHERE k1 < 3 UNION ALL SELECT 'path', k1, term FROM sqlxml_9_compound WHERE k1 < 3";
        List<String> stored = rig.rows(terms);

        assertThat(store.write("put", "doc", 1, DUMP.input("book-1.xml"))).isZero();
        assertThat(store.write("put", "doc", 2, DUMP.input("book-2.xml"))).isZero();
        assertThat(rig.rows(terms)).isNotEmpty().containsExactlyInAnyOrderElementsOf(stored);
    }

    @OnEachDump
    void writesKeepTheIndexesAndDerivedDataRight(Rig rig) {
        RestoredStore store = new RestoredStore(DUMP, rig);

        assertThat(store.write("modify", "doc", 1, "insert <author>Li Wen</author> before (/book/author)[1]"))
                .isEqualTo(2);
        assertThat(store.write("modify", "doc", 1, "replace value of (/book/@isbn)[1] with '0-20'"))
                .isEqualTo(1);
        store.write("delete", "doc", 2, null);
        store.write("put", "doc", 3, book("0-36", "7", "<author>Ada Reyes</author>"));
        store.write("put", "doc", 4, book("0-43", "8", "<author>Li Wen</author><topic>land</topic>"));

        assertThat(
                        store.select(
                                "SELECT id, isbn, heading, doc.value('(/book/author)[1]', 'varchar(20)') FROM books ORDER BY id"))
                .containsExactly(
                        "1 | 0-20 | <title>The Tide Ran Out</title> | Li Wen",
                        "3 | 0-36 | <title>Maps</title> | Ada Reyes",
                        "4 | 0-43 | <title>Maps</title> | Li Wen");
        assertThat(store.booksWhere("doc.exist('/book[author = \"Li Wen\"]') = 1"))
                .containsExactly(1, 4);
        assertThat(store.booksWhere("CONTAINS(doc, 'wen')")).containsExactly(1, 4);
        assertThat(store.booksWhere("CONTAINS(doc, 'pear OR winter')")).isEmpty();
        assertThat(authors(rig))
                .containsExactly(
                        "1 | 1 | Li Wen",
                        "1 | 2 | Ines Lund",
                        "1 | 3 | Ada Reyes",
                        "3 | 1 | Ada Reyes",
                        "4 | 1 | Li Wen");
        assertThat(topics(store)).containsExactly("1 | sea", "4 | land");
        for (String index : List.of("sqlxml_9_nodes", "sqlxml_9_compound", "sqlxml_13_words")) {
            assertThat(rig.rows("SELECT DISTINCT k1 FROM " + index)).as(index).containsExactlyInAnyOrder("1", "3", "4");
        }
    }

    @OnEachDump
    void theCollectionAndTheConstraintsStillRefuse(Rig rig) {
        RestoredStore store = new RestoredStore(DUMP, rig);
        String author = "<author>Li Wen</author>";
        String good = book("0-43", "8", author);

        assertRefused(store, "doc", book("0-43", "8", author + "<index/>"), "book_schemas");
        assertRefused(store, "doc", good + good, "DOCUMENT");
        assertRefused(store, "reviews", "<stars xmlns='urn:reviews'>many</stars>", "book_schemas");
        assertRefused(store, "doc", book("0-43", "8", ""), "has_author");
        assertRefused(store, "doc", book("0-43", "1000", author), "ck_books_5af7a510");
        assertRefused(store, "doc", book("0-27", "8", author), "one_isbn");
        assertSearchesAnswer(store);

        store.write("put", "reviews", 2, "<stars xmlns='urn:reviews'>1</stars><stars xmlns='urn:reviews'>2</stars>");
        assertThat(store.select("SELECT reviews.value('sum(/*)', 'int') FROM books WHERE id < 3 ORDER BY id"))
                .containsExactly("9", "3");
    }

    private static void assertRefused(RestoredStore store, String column, String xml, String reason) {
        assertThatThrownBy(() -> store.write("put", column, 1, xml))
                .isInstanceOf(SqlXmlDataException.class)
                .message()
                .containsIgnoringCase(reason);
    }

    @OnEachDump
    void definitionsCanBeRebuiltAndAdded(Rig rig) {
        RestoredStore store = new RestoredStore(DUMP, rig);

        store.define("""
                ALTER INDEX ix ON books REBUILD;
                ALTER TABLE books ADD price AS doc.value('(/book/@price)[1]', 'decimal(9,2)');
                CREATE FULLTEXT INDEX ON letters (body);
                """);

        assertSearchesAnswer(store);
        assertThat(rig.rows("SELECT price FROM books ORDER BY id")).containsExactly("12.50", "-3.00", "40.00");
        assertThat(store.select("SELECT seq FROM letters WHERE CONTAINS(body, 'proof')"))
                .containsExactly("1");
    }

    @OnEachDump
    void eachObjectCanBeDropped(Rig rig) {
        RestoredStore store = new RestoredStore(DUMP, rig);
        List<String> secondary =
                List.of("sqlxml_10_text", "sqlxml_10_number", "sqlxml_11_text", "sqlxml_11_number", "sqlxml_12_text");
        assertThat(store.bTrees()).containsAll(secondary);
        String shortened = TOPICS.substring(0, rig.engine.pick(247, 54, 55)) + "_dd6b3c5a";

        store.define("DROP INDEX ix_path ON books; DROP INDEX ix_value ON books; DROP INDEX ix_property ON books");
        assertThat(store.bTrees()).doesNotContainAnyElementsOf(secondary);
        assertSearchesAnswer(store);

        store.define("""
                DROP INDEX ix ON books;
                DROP FULLTEXT INDEX ON books;
                ALTER TABLE books DROP CONSTRAINT has_author;
                ALTER TABLE books DROP CONSTRAINT ck_books_5af7a510;
                ALTER TABLE books DROP COLUMN isbn;
                ALTER TABLE books DROP COLUMN heading;
                DROP TABLE authors;
                DROP TABLE %s;
                DROP TABLE letters;
                """.formatted(shortened));
        assertThat(store.objects())
                .containsExactlyInAnyOrder(
                        "books", "sqlxml_store", "sqlxml_definitions", "sqlxml_loads", "ship", "crate", "tide");
        store.write("put", "doc", 4, book("0-19", "1000", ""));
        assertThat(store.booksWhere("doc.exist('/book[@isbn = \"0-19\"]') = 1")).containsExactly(1, 4);

        store.define("DROP TABLE books; DROP XML SCHEMA COLLECTION book_schemas");
        assertThat(rig.count("sqlxml_definitions")).isZero();
    }
}
