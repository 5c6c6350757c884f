INSERT INTO books (id, doc) VALUES (3, '<book isbn="0-35" price="40"><title>Winter Harbours</title><author>Ada Reyes</author><topic>ice</topic></book>');
