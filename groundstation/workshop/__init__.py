"""What a maker does over the USB cable: flash a board, pair with it, and test the boat on the bench."""
