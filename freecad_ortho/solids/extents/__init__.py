"""Extents such as through all and up to next, by Chen and Hoffmann's rules."""
