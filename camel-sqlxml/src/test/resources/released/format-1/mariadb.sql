/*!40101 SET @OLD_CHARACTER_SET_CLIENT=@@CHARACTER_SET_CLIENT */;
/*!40101 SET @OLD_CHARACTER_SET_RESULTS=@@CHARACTER_SET_RESULTS */;
/*!40101 SET @OLD_COLLATION_CONNECTION=@@COLLATION_CONNECTION */;
/*!40101 SET NAMES utf8mb4 */;
/*!40103 SET @OLD_TIME_ZONE=@@TIME_ZONE */;
/*!40103 SET TIME_ZONE='+00:00' */;
/*!40014 SET @OLD_UNIQUE_CHECKS=@@UNIQUE_CHECKS, UNIQUE_CHECKS=0 */;
/*!40014 SET @OLD_FOREIGN_KEY_CHECKS=@@FOREIGN_KEY_CHECKS, FOREIGN_KEY_CHECKS=0 */;
/*!40101 SET @OLD_SQL_MODE=@@SQL_MODE, SQL_MODE='NO_AUTO_VALUE_ON_ZERO' */;
/*!40111 SET @OLD_SQL_NOTES=@@SQL_NOTES, SQL_NOTES=0 */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `authors` (
  `id` int(11) NOT NULL,
  `ordinal` int(11) NOT NULL,
  `full_name` varchar(99) DEFAULT NULL,
  PRIMARY KEY (`id`,`ordinal`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `authors` VALUES
(1,1,'Ines Lund'),
(1,2,'Ada Reyes'),
(2,1,'Zoë Okafor');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `books` (
  `id` int(11) NOT NULL,
  `doc` longtext DEFAULT NULL,
  `reviews` longtext DEFAULT NULL,
  `isbn` varchar(20) DEFAULT NULL,
  `heading` longtext DEFAULT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `one_isbn` (`isbn`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `books` VALUES
(1,'<book isbn=\"0-19\" price=\"12.5\"><title>The Tide Ran Out</title><author>Ines Lund</author><author>Ada Reyes</author><topic>sea</topic></book>','<stars xmlns=\"urn:reviews\">4</stars><stars xmlns=\"urn:reviews\">5</stars>','0-19','<title>The Tide Ran Out</title>'),
(2,'<book isbn=\"0-27\" price=\"-3\"><title>Æbler and Pears, with a title of more than the sixty-four bytes that an index holds</title><author>Zoë Okafor</author><p:blurb xmlns:p=\"urn:press\" p:lang=\"en\">Very <p:em>ripe</p:em> fruit</p:blurb></book>',NULL,'0-27','<title>Æbler and Pears, with a title of more than the sixty-four bytes that an index holds</title>'),
(3,'<book isbn=\"0-35\" price=\"40\"><title>Winter Harbours</title><author>Ada Reyes</author><topic>ice</topic></book>',NULL,NULL,NULL);
/*!50003 SET @saved_cs_client      = @@character_set_client */ ;
/*!50003 SET @saved_cs_results     = @@character_set_results */ ;
/*!50003 SET @saved_col_connection = @@collation_connection */ ;
/*!50003 SET character_set_client  = utf8mb4 */ ;
/*!50003 SET character_set_results = utf8mb4 */ ;
/*!50003 SET collation_connection  = utf8mb4_general_ci */ ;
/*!50003 SET @saved_sql_mode       = @@sql_mode */ ;
/*!50003 SET sql_mode              = 'IGNORE_SPACE,STRICT_TRANS_TABLES,ERROR_FOR_DIVISION_BY_ZERO,NO_AUTO_CREATE_USER,NO_ENGINE_SUBSTITUTION' */ ;
DELIMITER ;;
/*!50003 CREATE*/ /*!50003 TRIGGER `{schema}`.`sqlxml_8_note_insert` AFTER insert ON `{schema}`.`books` FOR EACH ROW INSERT INTO `{schema}`.`sqlxml_8_notes` (k1) VALUES (NEW.`id`)
*/;;
DELIMITER ;
/*!50003 SET sql_mode              = @saved_sql_mode */ ;
/*!50003 SET character_set_client  = @saved_cs_client */ ;
/*!50003 SET character_set_results = @saved_cs_results */ ;
/*!50003 SET collation_connection  = @saved_col_connection */ ;
/*!50003 SET @saved_cs_client      = @@character_set_client */ ;
/*!50003 SET @saved_cs_results     = @@character_set_results */ ;
/*!50003 SET @saved_col_connection = @@collation_connection */ ;
/*!50003 SET character_set_client  = utf8mb4 */ ;
/*!50003 SET character_set_results = utf8mb4 */ ;
/*!50003 SET collation_connection  = utf8mb4_general_ci */ ;
/*!50003 SET @saved_sql_mode       = @@sql_mode */ ;
/*!50003 SET sql_mode              = 'IGNORE_SPACE,STRICT_TRANS_TABLES,ERROR_FOR_DIVISION_BY_ZERO,NO_AUTO_CREATE_USER,NO_ENGINE_SUBSTITUTION' */ ;
DELIMITER ;;
/*!50003 CREATE*/ /*!50003 TRIGGER `{schema}`.`sqlxml_8_note_update` AFTER update ON `{schema}`.`books` FOR EACH ROW BEGIN INSERT INTO `{schema}`.`sqlxml_8_notes` (k1) VALUES (NEW.`id`); IF (OLD.`id`) <> (NEW.`id`) THEN INSERT INTO `{schema}`.`sqlxml_8_notes` (k1) VALUES (OLD.`id`); END IF; END
*/;;
DELIMITER ;
/*!50003 SET sql_mode              = @saved_sql_mode */ ;
/*!50003 SET character_set_client  = @saved_cs_client */ ;
/*!50003 SET character_set_results = @saved_cs_results */ ;
/*!50003 SET collation_connection  = @saved_col_connection */ ;
/*!50003 SET @saved_cs_client      = @@character_set_client */ ;
/*!50003 SET @saved_cs_results     = @@character_set_results */ ;
/*!50003 SET @saved_col_connection = @@collation_connection */ ;
/*!50003 SET character_set_client  = utf8mb4 */ ;
/*!50003 SET character_set_results = utf8mb4 */ ;
/*!50003 SET collation_connection  = utf8mb4_general_ci */ ;
/*!50003 SET @saved_sql_mode       = @@sql_mode */ ;
/*!50003 SET sql_mode              = 'IGNORE_SPACE,STRICT_TRANS_TABLES,ERROR_FOR_DIVISION_BY_ZERO,NO_AUTO_CREATE_USER,NO_ENGINE_SUBSTITUTION' */ ;
DELIMITER ;;
/*!50003 CREATE*/ /*!50003 TRIGGER `{schema}`.`sqlxml_8_note_delete` AFTER delete ON `{schema}`.`books` FOR EACH ROW INSERT INTO `{schema}`.`sqlxml_8_notes` (k1) VALUES (OLD.`id`)
*/;;
DELIMITER ;
/*!50003 SET sql_mode              = @saved_sql_mode */ ;
/*!50003 SET character_set_client  = @saved_cs_client */ ;
/*!50003 SET character_set_results = @saved_cs_results */ ;
/*!50003 SET collation_connection  = @saved_col_connection */ ;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `crate` (
  `ship_id` int(11) DEFAULT NULL,
  `goods` varchar(20) DEFAULT NULL
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `crate` VALUES
(1,'tea'),
(11,'salt'),
(11,'cod'),
(14,'rope');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `letters` (
  `sender` varchar(20) NOT NULL,
  `seq` int(11) NOT NULL,
  `body` longtext DEFAULT NULL,
  PRIMARY KEY (`sender`,`seq`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `letters` VALUES
('Lund',1,'<to>Reyes</to><p>The proofs came</p>'),
('Lund',2,'<to>Okafor</to>');
/*!50003 SET @saved_cs_client      = @@character_set_client */ ;
/*!50003 SET @saved_cs_results     = @@character_set_results */ ;
/*!50003 SET @saved_col_connection = @@collation_connection */ ;
/*!50003 SET character_set_client  = utf8mb4 */ ;
/*!50003 SET character_set_results = utf8mb4 */ ;
/*!50003 SET collation_connection  = utf8mb4_general_ci */ ;
/*!50003 SET @saved_sql_mode       = @@sql_mode */ ;
/*!50003 SET sql_mode              = 'IGNORE_SPACE,STRICT_TRANS_TABLES,ERROR_FOR_DIVISION_BY_ZERO,NO_AUTO_CREATE_USER,NO_ENGINE_SUBSTITUTION' */ ;
DELIMITER ;;
/*!50003 CREATE*/ /*!50003 TRIGGER `{schema}`.`sqlxml_2_note_insert` AFTER insert ON `{schema}`.`letters` FOR EACH ROW INSERT INTO `{schema}`.`sqlxml_2_notes` (k1, k2) VALUES (NEW.`sender`, NEW.`seq`)
*/;;
DELIMITER ;
/*!50003 SET sql_mode              = @saved_sql_mode */ ;
/*!50003 SET character_set_client  = @saved_cs_client */ ;
/*!50003 SET character_set_results = @saved_cs_results */ ;
/*!50003 SET collation_connection  = @saved_col_connection */ ;
/*!50003 SET @saved_cs_client      = @@character_set_client */ ;
/*!50003 SET @saved_cs_results     = @@character_set_results */ ;
/*!50003 SET @saved_col_connection = @@collation_connection */ ;
/*!50003 SET character_set_client  = utf8mb4 */ ;
/*!50003 SET character_set_results = utf8mb4 */ ;
/*!50003 SET collation_connection  = utf8mb4_general_ci */ ;
/*!50003 SET @saved_sql_mode       = @@sql_mode */ ;
/*!50003 SET sql_mode              = 'IGNORE_SPACE,STRICT_TRANS_TABLES,ERROR_FOR_DIVISION_BY_ZERO,NO_AUTO_CREATE_USER,NO_ENGINE_SUBSTITUTION' */ ;
DELIMITER ;;
/*!50003 CREATE*/ /*!50003 TRIGGER `{schema}`.`sqlxml_2_note_update` AFTER update ON `{schema}`.`letters` FOR EACH ROW BEGIN INSERT INTO `{schema}`.`sqlxml_2_notes` (k1, k2) VALUES (NEW.`sender`, NEW.`seq`); IF (OLD.`sender`, OLD.`seq`) <> (NEW.`sender`, NEW.`seq`) THEN INSERT INTO `{schema}`.`sqlxml_2_notes` (k1, k2) VALUES (OLD.`sender`, OLD.`seq`); END IF; END
*/;;
DELIMITER ;
/*!50003 SET sql_mode              = @saved_sql_mode */ ;
/*!50003 SET character_set_client  = @saved_cs_client */ ;
/*!50003 SET character_set_results = @saved_cs_results */ ;
/*!50003 SET collation_connection  = @saved_col_connection */ ;
/*!50003 SET @saved_cs_client      = @@character_set_client */ ;
/*!50003 SET @saved_cs_results     = @@character_set_results */ ;
/*!50003 SET @saved_col_connection = @@collation_connection */ ;
/*!50003 SET character_set_client  = utf8mb4 */ ;
/*!50003 SET character_set_results = utf8mb4 */ ;
/*!50003 SET collation_connection  = utf8mb4_general_ci */ ;
/*!50003 SET @saved_sql_mode       = @@sql_mode */ ;
/*!50003 SET sql_mode              = 'IGNORE_SPACE,STRICT_TRANS_TABLES,ERROR_FOR_DIVISION_BY_ZERO,NO_AUTO_CREATE_USER,NO_ENGINE_SUBSTITUTION' */ ;
DELIMITER ;;
/*!50003 CREATE*/ /*!50003 TRIGGER `{schema}`.`sqlxml_2_note_delete` AFTER delete ON `{schema}`.`letters` FOR EACH ROW INSERT INTO `{schema}`.`sqlxml_2_notes` (k1, k2) VALUES (OLD.`sender`, OLD.`seq`)
*/;;
DELIMITER ;
/*!50003 SET sql_mode              = @saved_sql_mode */ ;
/*!50003 SET character_set_client  = @saved_cs_client */ ;
/*!50003 SET character_set_results = @saved_cs_results */ ;
/*!50003 SET collation_connection  = @saved_col_connection */ ;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `ship` (
  `id` int(11) DEFAULT NULL,
  `title` varchar(20) DEFAULT NULL
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `ship` VALUES
(1,'Tern'),
(11,'Måke & Auk'),
(13,'Skua'),
(14,'Petrel');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `sqlxml_13_words` (
  `k1` int(11) NOT NULL,
  `term` varbinary(72) NOT NULL,
  PRIMARY KEY (`k1`,`term`),
  KEY `sqlxml_13_terms` (`term`,`k1`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `sqlxml_13_words` VALUES
(1,0x616461),
(1,0x696E65),
(1,0x696E6573),
(1,0x6C756E64),
(1,0x6F7574),
(1,0x72616E),
(1,0x726579),
(1,0x7265796573),
(1,0x72756E),
(1,0x736561),
(1,0x746865),
(1,0x74696465),
(2,0x61),
(2,0x616E),
(2,0x616E64),
(2,0x62797465),
(2,0x6279746573),
(2,0x666F7572),
(2,0x6672756974),
(2,0x686F6C64),
(2,0x686F6C6473),
(2,0x696E646578),
(2,0x6D6F7265),
(2,0x6F66),
(2,0x6F6B61666F72),
(2,0x70656172),
(2,0x7065617273),
(2,0x72697065),
(2,0x7369787469),
(2,0x7369787479),
(2,0x7468616E),
(2,0x74686174),
(2,0x746865),
(2,0x7469746C),
(2,0x7469746C65),
(2,0x76657269),
(2,0x76657279),
(2,0x77697468),
(2,0x7A6FC3AB),
(2,0xC3A6626C6572);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `sqlxml_2_notes` (
  `k1` varchar(20) NOT NULL,
  `k2` int(11) NOT NULL,
  `id` bigint(20) NOT NULL AUTO_INCREMENT,
  PRIMARY KEY (`id`),
  KEY `sqlxml_2_keys` (`k1`,`k2`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `sqlxml_3_compound` (
  `k1` varchar(20) NOT NULL,
  `k2` int(11) NOT NULL,
  `term` varbinary(72) NOT NULL,
  PRIMARY KEY (`k1`,`k2`,`term`),
  KEY `sqlxml_3_terms` (`term`,`k1`,`k2`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `sqlxml_3_nodes` (
  `k1` varchar(20) NOT NULL,
  `k2` int(11) NOT NULL,
  `ord` bigint(20) NOT NULL,
  `path_id` varbinary(12) NOT NULL,
  `val` varbinary(72) DEFAULT NULL,
  `num` bigint(20) DEFAULT NULL,
  PRIMARY KEY (`k1`,`k2`,`ord`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `sqlxml_3_nodes` VALUES
('Lund',1,-1099511627776,0x3D9E3F1EFDBC5A726BC75DDC,NULL,NULL),
('Lund',1,0,0x489E4E765681E51896ACDCEF,0x5265796573,NULL),
('Lund',1,1099511627776,0xAF682C2CBFF64FE7982BB8EC,NULL,NULL),
('Lund',1,2199023255552,0x4CAA3D94A90C40B613227595,0x5468652070726F6F66732063616D65,NULL),
('Lund',2,0,0x3D9E3F1EFDBC5A726BC75DDC,NULL,NULL),
('Lund',2,1099511627776,0x489E4E765681E51896ACDCEF,0x4F6B61666F72,NULL);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `sqlxml_8_notes` (
  `k1` int(11) NOT NULL,
  `id` bigint(20) NOT NULL AUTO_INCREMENT,
  PRIMARY KEY (`id`),
  KEY `sqlxml_8_keys` (`k1`)
) ENGINE=InnoDB AUTO_INCREMENT=5 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `sqlxml_8_notes` VALUES
(3,4);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `sqlxml_9_compound` (
  `k1` int(11) NOT NULL,
  `term` varbinary(72) NOT NULL,
  PRIMARY KEY (`k1`,`term`),
  KEY `sqlxml_9_terms` (`term`,`k1`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `sqlxml_9_compound` VALUES
(1,0x46E9ADC5F0E3E1623C055FAA),
(2,0x46E9ADC5F0E3E1623C055FAA),
(2,0x950697B35A7445B2DBD97E47);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `sqlxml_9_nodes` (
  `k1` int(11) NOT NULL,
  `ord` bigint(20) NOT NULL,
  `path_id` varbinary(12) NOT NULL,
  `val` varbinary(72) DEFAULT NULL,
  `num` bigint(20) DEFAULT NULL,
  PRIMARY KEY (`k1`,`ord`),
  KEY `sqlxml_10_text` (`path_id`,`val`),
  KEY `sqlxml_10_number` (`path_id`,`num`),
  KEY `sqlxml_11_text` (`val`,`path_id`),
  KEY `sqlxml_11_number` (`num`,`path_id`),
  KEY `sqlxml_12_text` (`k1`,`path_id`,`val`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `sqlxml_9_nodes` VALUES
(1,-4398046511104,0x46E9ADC5F0E3E1623C055FAA,NULL,NULL),
(1,-3298534883328,0x2BB2A595A32CE5DAFA7E95D2,0x31322E35,4623226492472524800),
(1,-2199023255552,0x71DA1A10409B7DFFD4F525E3,0x302D3139,NULL),
(1,-1099511627776,0x914C148B14F8DF34548F25E3,NULL,NULL),
(1,0,0xAD1DA5AC0CF5560DC7F30067,0x54686520546964652052616E204F7574,NULL),
(1,1099511627776,0xD52F4F2415AC1018673217BD,NULL,NULL),
(1,2199023255552,0x338FDE9A75D9E0BC3DCA42FF,0x496E6573204C756E64,NULL),
(1,3298534883328,0xD52F4F2415AC1018673217BD,NULL,NULL),
(1,4398046511104,0x338FDE9A75D9E0BC3DCA42FF,0x416461205265796573,NULL),
(1,5497558138880,0x93F6EB271B8F4184A3B2B147,NULL,NULL),
(1,6597069766656,0xAFC87C2DFB963F2F1E9FFEA3,0x736561,NULL),
(2,-5497558138880,0x46E9ADC5F0E3E1623C055FAA,NULL,NULL),
(2,-4398046511104,0x2BB2A595A32CE5DAFA7E95D2,0x2D33,-4613937818241073153),
(2,-3298534883328,0x71DA1A10409B7DFFD4F525E3,0x302D3237,NULL),
(2,-2199023255552,0x914C148B14F8DF34548F25E3,NULL,NULL),
(2,-1099511627776,0xAD1DA5AC0CF5560DC7F30067,0xC386626C657220616E642050656172732C20776974682061207469746C65206F66206D6F7265207468616E207468652073697874792D666F757220627974657380521072FD04054D,NULL),
(2,0,0xD52F4F2415AC1018673217BD,NULL,NULL),
(2,1099511627776,0x338FDE9A75D9E0BC3DCA42FF,0x5A6FC3AB204F6B61666F72,NULL),
(2,2199023255552,0x950697B35A7445B2DBD97E47,NULL,NULL),
(2,3298534883328,0x72F5127C570F3A1EB6D5F1D0,0x656E,NULL),
(2,4398046511104,0xB0D828BCDC69A7D09DC4FEC9,0x5665727920,NULL),
(2,5497558138880,0x3D9C6CB61B77059C2E1E599B,NULL,NULL),
(2,6597069766656,0x489C7B25BC5109CE8069AE7F,0x72697065,NULL),
(2,7696581394432,0xB0D828BCDC69A7D09DC4FEC9,0x206672756974,NULL);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `sqlxml_definitions` (
  `id` int(11) NOT NULL,
  `kind` varchar(20) NOT NULL,
  `table_name` longtext NOT NULL,
  `column_name` longtext NOT NULL,
  `object_name` longtext NOT NULL,
  `detail` longtext NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `sqlxml_definitions` VALUES
(1,'COLUMN','letters','body','',''),
(2,'NOTES','letters','','',''),
(3,'PRIMARY','letters','body','ix_letters',''),
(4,'SCHEMA','','','book_schemas','<xs:schema xmlns:xs=\"http://www.w3.org/2001/XMLSchema\">\n  <xs:element name=\"book\"><xs:complexType>\n    <xs:sequence>\n      <xs:element name=\"title\" type=\"xs:string\"/>\n      <xs:element name=\"author\" type=\"xs:string\" minOccurs=\"0\" maxOccurs=\"unbounded\"/>\n      <xs:element name=\"topic\" type=\"xs:string\" minOccurs=\"0\" maxOccurs=\"unbounded\"/>\n      <xs:any namespace=\"urn:press\" processContents=\"skip\" minOccurs=\"0\"/>\n    </xs:sequence>\n    <xs:attribute name=\"isbn\" type=\"xs:string\" use=\"required\"/>\n    <xs:attribute name=\"price\" type=\"xs:decimal\"/>\n  </xs:complexType></xs:element>\n</xs:schema>'),
(5,'SCHEMA','','','book_schemas','<xs:schema xmlns:xs=\"http://www.w3.org/2001/XMLSchema\" targetNamespace=\"urn:reviews\">\n  <xs:element name=\"stars\" type=\"xs:int\"/>\n</xs:schema>'),
(6,'COLUMN','books','doc','book_schemas','DOCUMENT'),
(7,'COLUMN','books','reviews','book_schemas','CONTENT'),
(8,'NOTES','books','','',''),
(9,'PRIMARY','books','doc','ix',''),
(10,'SECONDARY','books','doc','ix_path','PATH'),
(11,'SECONDARY','books','doc','ix_value','VALUE'),
(12,'SECONDARY','books','doc','ix_property','PROPERTY'),
(13,'FULLTEXT','books','doc','',''),
(14,'PROMOTED','books','doc','isbn','doc.value(\'(/book/@isbn)[1]\', \'varchar(20)\')'),
(15,'PROMOTED','books','doc','heading','doc.query(\'/book/title\')'),
(16,'CHECK','books','','has_author','(doc.exist(\'/book/author\') = 1)'),
(17,'CHECK','books','','ck_books_5af7a510','(doc.value(\'(/book/@price)[1]\', \'decimal(9,2)\') < 1000)'),
(18,'PROPERTY','books','doc','authors','NODES \'/book/author\' COLUMNS (full_name varchar(99) \'.\')'),
(19,'PROPERTY','books','doc','topics_with_a_name_that_is_too_long_with_a_name_that_is_dd6b3c5a','NODES \'/book/topic\' COLUMNS (topic varchar(20) \'.\')');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `sqlxml_loads` (
  `load_key` char(64) NOT NULL,
  `format_version` int(11) NOT NULL,
  `load_scope` varchar(400) NOT NULL,
  `load_id` varchar(400) NOT NULL,
  `content_sha256` char(64) NOT NULL,
  `committed_records` bigint(20) NOT NULL,
  `rejected_records` bigint(20) NOT NULL,
  `complete` int(11) NOT NULL,
  `updated_utc` datetime NOT NULL,
  PRIMARY KEY (`load_key`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `sqlxml_loads` VALUES
('8d211a76652570bc17241e09f81c402b7e678b06fbb1f8a05cc30873c5c5d576',1,'tide','finished','a002f0fa0c76fd89231ce5f806c418983b93c43770107952dd1ae9cf9afc3939',1,0,1,'2026-12-24 18:36:17'),
('ab6f9be98eee5d7a94330e654319cc52a5be3edb4b4131438996a2068209c33d',1,'crate,ship','half','91082726b5e59980a4353571ad964190077371a37f07c7def76a36774572fa7f',4,1,0,'2026-12-24 18:36:15'),
('b5b6eeb21ed57513a5440deaa406096958f1a1a05732b514e841c879b28344f8',1,'crate,ship','finished','0ef4de166bae8313ebf6a8c13018bfb55519515b78e1f34024b7325d86f355a1',1,0,1,'2026-12-24 18:36:13'),
('f2ed105f8a9d2c03b44239f2adafa4b8de5fd59bb0d944f39b5b74ca5c02fdcd',1,'tide','half','4e5acee4e2146c26e1e363b9ee481510ed89f15221ea8c52c69f55e28b2c637d',2,0,0,'2026-12-24 18:36:18');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `sqlxml_store` (
  `id` int(11) NOT NULL,
  `format_version` int(11) NOT NULL,
  `revision` varchar(36) NOT NULL,
  `busy_table` longtext NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `sqlxml_store` VALUES
(1,1,'044e3dc9-068c-43ff-8777-c1f928394ef0','');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `tide` (
  `port` varchar(20) DEFAULT NULL,
  `height` int(11) DEFAULT NULL
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `tide` VALUES
('Bergen',120),
('Bodø',210),
('Vardø',250);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `topics_with_a_name_that_is_too_long_with_a_name_that_is_dd6b3c5a` (
  `id` int(11) NOT NULL,
  `ordinal` int(11) NOT NULL,
  `topic` varchar(20) DEFAULT NULL,
  PRIMARY KEY (`id`,`ordinal`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `topics_with_a_name_that_is_too_long_with_a_name_that_is_dd6b3c5a` VALUES
(1,1,'sea');
/*!40103 SET TIME_ZONE=@OLD_TIME_ZONE */;
/*!40101 SET SQL_MODE=@OLD_SQL_MODE */;
/*!40014 SET FOREIGN_KEY_CHECKS=@OLD_FOREIGN_KEY_CHECKS */;
/*!40014 SET UNIQUE_CHECKS=@OLD_UNIQUE_CHECKS */;
/*!40101 SET CHARACTER_SET_CLIENT=@OLD_CHARACTER_SET_CLIENT */;
/*!40101 SET CHARACTER_SET_RESULTS=@OLD_CHARACTER_SET_RESULTS */;
/*!40101 SET COLLATION_CONNECTION=@OLD_COLLATION_CONNECTION */;
/*!40111 SET SQL_NOTES=@OLD_SQL_NOTES */;
