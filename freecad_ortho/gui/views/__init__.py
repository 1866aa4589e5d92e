"""View providers. A role's is the class <Role>View in the module of its name in snake case.

Their module and class names are stored in users' files. They never change.
"""

from __future__ import annotations

import importlib

from ...document.protocols import AnyObject
from ...text import snake_case
from .. import progress_bar, selection


def provide(obj: AnyObject) -> None:
    """Give an object its view provider, which one made or saved without the GUI lacks."""
    selection.follower()
    progress_bar.follow_builds()
    name = snake_case(obj.OrthoType)
    view = getattr(importlib.import_module(f".{name}", __name__), f"{obj.OrthoType}View")
    if not isinstance(obj.ViewObject.Proxy, view):
        view().adopt(obj.ViewObject)
