"""The B-rep builder: from blocks to a named solid. Only this folder sees BREP text.

The rest of Ortho imports these two names, and nothing else from here.
"""

from .builder import build
from .named_solid import NamedSolid

__all__ = ["NamedSolid", "build"]
