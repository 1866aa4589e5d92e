"""Dimension graphs, stack-up and the ISO tables, as plain values. No FreeCAD."""
