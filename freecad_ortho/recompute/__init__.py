"""From the document to constraints: solve, write back and regenerate. Private."""
