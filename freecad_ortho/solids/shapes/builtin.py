"""The table of Ortho's own shapes."""

from __future__ import annotations

from .box import BOX
from .cylinder import CYLINDER
from .hole import HOLE
from .native import NATIVE
from .polygon import POLYGON
from .spline import SPLINE
from .wedge import WEDGE

BUILT_IN = (BOX, CYLINDER, WEDGE, SPLINE, POLYGON, HOLE, *NATIVE)
