"""Creating and changing links and length links."""
