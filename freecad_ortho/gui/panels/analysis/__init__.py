"""Task panels for validity, machining and measures."""
