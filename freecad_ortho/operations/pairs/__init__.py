"""Creating and changing feature pairs, and their clearances."""
