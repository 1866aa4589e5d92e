"""FreeCAD's document: the proxy base, roles, events, caches and units. Private."""
