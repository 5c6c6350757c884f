CREATE TABLE letters (sender VARCHAR(20), seq INT, body xml, PRIMARY KEY (sender, seq));
INSERT INTO letters VALUES ('Lund', 1, '<to>Reyes</to><p>The proofs came</p>'), ('Lund', 2, '<to>Okafor</to>');
CREATE PRIMARY XML INDEX ix_letters ON letters (body);

CREATE XML SCHEMA COLLECTION book_schemas AS '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:element name="book"><xs:complexType>
    <xs:sequence>
      <xs:element name="title" type="xs:string"/>
      <xs:element name="author" type="xs:string" minOccurs="0" maxOccurs="unbounded"/>
      <xs:element name="topic" type="xs:string" minOccurs="0" maxOccurs="unbounded"/>
      <xs:any namespace="urn:press" processContents="skip" minOccurs="0"/>
    </xs:sequence>
    <xs:attribute name="isbn" type="xs:string" use="required"/>
    <xs:attribute name="price" type="xs:decimal"/>
  </xs:complexType></xs:element>
</xs:schema>';
ALTER XML SCHEMA COLLECTION book_schemas ADD '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:reviews">
  <xs:element name="stars" type="xs:int"/>
</xs:schema>';

CREATE TABLE books (id INT PRIMARY KEY, doc xml(DOCUMENT book_schemas), reviews xml(book_schemas));
CREATE PRIMARY XML INDEX ix ON books (doc);
CREATE XML INDEX ix_path ON books (doc) USING XML INDEX ix FOR PATH;
CREATE XML INDEX ix_value ON books (doc) USING XML INDEX ix FOR VALUE;
CREATE XML INDEX ix_property ON books (doc) USING XML INDEX ix FOR PROPERTY;
CREATE FULLTEXT INDEX ON books (doc);
ALTER TABLE books ADD isbn AS doc.value('(/book/@isbn)[1]', 'varchar(20)');
CREATE UNIQUE INDEX one_isbn ON books (isbn);
ALTER TABLE books ADD heading AS doc.query('/book/title');
ALTER TABLE books ADD CONSTRAINT has_author CHECK (doc.exist('/book/author') = 1);
ALTER TABLE books ADD CHECK (doc.value('(/book/@price)[1]', 'decimal(9,2)') < 1000);
CREATE PROPERTY TABLE authors ON books (doc) NODES '/book/author' COLUMNS (full_name varchar(99) '.');
CREATE PROPERTY TABLE topics_with_a_name_that_is_too_long_with_a_name_that_is_too_long_with_a_name_that_is_too_long_with_a_name_that_is_too_long_with_a_name_that_is_too_long_with_a_name_that_is_too_long_with_a_name_that_is_too_long_with_a_name_that_is_too_long_with_a_name_that_is_too_long
  ON books (doc) NODES '/book/topic' COLUMNS (topic varchar(20) '.');
