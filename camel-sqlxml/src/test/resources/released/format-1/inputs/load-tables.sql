-- These tables have no keys, so that a row that is loaded twice shows.
CREATE TABLE ship (id INT, title VARCHAR(20));
CREATE TABLE crate (ship_id INT, goods VARCHAR(20));
CREATE TABLE tide (port VARCHAR(20), height INT);
