-- Format 1 of the xml store, with one definition of each kind and the rows of one document.
CREATE TABLE sqlxml_store (id INT PRIMARY KEY, format_version INT, revision VARCHAR(36), busy_table VARCHAR(99));
INSERT INTO sqlxml_store VALUES (1, 1, '0b0e2a52-6f0c-4d43-9a55-1d6c5f1f7a01', '');
CREATE TABLE sqlxml_definitions (id INT PRIMARY KEY, kind VARCHAR(20), table_name VARCHAR(99), column_name VARCHAR(99),
  object_name VARCHAR(99), detail VARCHAR(999));
INSERT INTO sqlxml_definitions VALUES
  (1, 'SCHEMA', '', '', 'rules', '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a"/></schema>'),
  (2, 'COLUMN', 't', 'x', 'rules', 'DOCUMENT'),
  (3, 'NOTES', 't', '', '', ''),
  (4, 'PRIMARY', 't', 'x', 'ix', ''),
  (5, 'SECONDARY', 't', 'x', 'ix_property', 'PROPERTY'),
  (6, 'FULLTEXT', 't', 'x', '', ''),
  (7, 'PROMOTED', 't', 'x', 'n', 'x.value(''(/a/@n)[1]'', ''int'')'),
  (8, 'CHECK', 't', '', 'ck', '(x.exist(''/a[@n > 0]'') = 1)'),
  (9, 'PROPERTY', 't', 'x', 'bs', 'NODES ''/a/b'' COLUMNS (v varchar(9) ''.'')');
CREATE TABLE t (pk INT PRIMARY KEY, x VARCHAR(99), n INT);
INSERT INTO t VALUES (1, '<a n="7"><b>ran</b></a>', 7);
CREATE TABLE bs (pk INT, ordinal INT, v VARCHAR(9), PRIMARY KEY (pk, ordinal));
INSERT INTO bs VALUES (1, 1, 'ran');
CREATE TABLE sqlxml_3_notes (k1 INT, id {identity} PRIMARY KEY);
CREATE TABLE sqlxml_4_nodes (k1 INT, ord BIGINT, path_id {bytes}, val {bytes}, num BIGINT, PRIMARY KEY (k1, ord));
CREATE INDEX sqlxml_5_text ON sqlxml_4_nodes (k1, path_id, val);
INSERT INTO sqlxml_4_nodes VALUES
  (1, -1099511627776, {0xaf681dc6e753f37ea7c5533f}, NULL, NULL),
  (1, 0, {0xdb0fca7caa3cac7fa7a63bfd}, {0x37}, 4619567317775286272),
  (1, 1099511627776, {0xaf681ee0194ac2ac11c2e461}, NULL, NULL),
  (1, 2199023255552, {0x4caa2fc38aa75b11289023a6}, {0x72616e}, NULL);
CREATE TABLE sqlxml_4_compound (k1 INT, term {bytes}, PRIMARY KEY (k1, term));
INSERT INTO sqlxml_4_compound VALUES (1, {0xaf681dc6e753f37ea7c5533f});
CREATE TABLE sqlxml_6_words (k1 INT, term {bytes}, PRIMARY KEY (k1, term));
INSERT INTO sqlxml_6_words VALUES (1, {0x72616e}), (1, {0x72756e});
