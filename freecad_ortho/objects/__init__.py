"""Document objects, and the calls that change them. Uses FreeCAD, and no Qt. Private."""
