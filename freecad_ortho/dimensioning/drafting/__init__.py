"""Lays a scheme out on a sheet, in millimetres of paper, with nothing overlapping."""
