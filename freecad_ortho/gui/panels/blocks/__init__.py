"""Task panels for blocks, links, extents and patterns."""
