"""Creating, resizing, changing and querying components and blocks."""
