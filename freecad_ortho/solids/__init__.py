"""From blocks to a named solid. Uses Part, and no documents. Private."""
