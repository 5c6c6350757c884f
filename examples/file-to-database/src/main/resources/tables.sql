CREATE TABLE ship (ship_no INT PRIMARY KEY, title VARCHAR(40));
CREATE TABLE voyage (voyage_no INT PRIMARY KEY, ship_no INT REFERENCES ship (ship_no), port VARCHAR(40), sailed DATE);
