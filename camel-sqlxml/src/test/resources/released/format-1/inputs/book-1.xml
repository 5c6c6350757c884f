<book isbn="0-19" price="12.5"><title>The Tide Ran Out</title><author>Ines Lund</author><author>Ada Reyes</author><topic>sea</topic></book>
