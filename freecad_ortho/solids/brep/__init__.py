"""The B-rep builder: from blocks to a named solid. Only this folder sees BREP text.

The rest of Ortho imports these names, and nothing else from here.
"""

from .builder import build, kernel_solids
from .finish_edges import SolidEdges, owned_edges, sharp_edge_name
from .named_solid import NamedSolid

__all__ = ["NamedSolid", "SolidEdges", "build", "kernel_solids", "owned_edges", "sharp_edge_name"]
