"""Making, linking, editing and asking about blocks."""
