"""Where the boat is and how to move it: metres north and east of its first fix, radians clockwise from north."""
