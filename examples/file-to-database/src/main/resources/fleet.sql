SELECT Ship.ship_no AS no, Ship.title, Voyage.voyage_no AS no, Voyage.port, Voyage.sailed
FROM ship Ship JOIN voyage Voyage ON Voyage.ship_no = Ship.ship_no
ORDER BY Ship.ship_no, Voyage.voyage_no
FOR XML AUTO, ROOT('Fleet')
