"""Becomes `freecad.ortho` in a wheel: the only name under which FreeCAD finds a pip install."""

from freecad_ortho import startup

startup.start()
