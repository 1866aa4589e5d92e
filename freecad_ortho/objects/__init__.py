"""The proxies of Ortho's document objects, and nothing else. Private.

Users' files store the names of these modules and classes, so they never move.
"""

# Whatever loads a proxy also needs these to hear the document's events.
from ..recompute import lifecycle, pair_dependencies, relabel  # noqa: F401
