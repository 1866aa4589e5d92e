"""Document objects, and the calls that change them. Uses FreeCAD, and no widgets. Private.

The modules at this level hold the proxies. Users' files store their names, so they never move.
"""
