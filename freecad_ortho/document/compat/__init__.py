"""Workarounds for particular versions of FreeCAD. Each names the versions that need it."""
