"""Feature pairs: the catalogue, fits, and how paired components lie. No FreeCAD."""
