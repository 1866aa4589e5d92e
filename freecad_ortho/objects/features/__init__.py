"""Extents, native blocks, riders, templates and patterns."""
