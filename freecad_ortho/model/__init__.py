"""Blocks, links and the edit solver, as plain values. Private; imports no FreeCAD."""
