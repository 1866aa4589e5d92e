"""Files that other programs read. Private."""
