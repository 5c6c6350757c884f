<stars xmlns="urn:reviews">4</stars><stars xmlns="urn:reviews">5</stars>
