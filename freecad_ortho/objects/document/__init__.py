"""What all of Ortho's objects stand on: the host, roles, caches, lengths and upkeep."""
