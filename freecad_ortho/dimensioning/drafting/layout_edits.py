"""What a user has changed on a sheet. The rest is laid out anew each time."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from ...errors import OrthoError
from ...model.planes import Place, Point2D
from ...text import tr
from ..specification import PlaneRef

_VIEW = re.compile(r"[a-z]+|section [XYZ]M(in|ax) [0-9]{1,9}:\S+|detail .+")


@dataclass(frozen=True)
class LayoutEdits:
    added: tuple[str, ...] = ()
    dropped: tuple[str, ...] = ()
    """The names of views."""
    places: Mapping[str, Point2D] = field(default_factory=dict)
    """For a view, a table or the notes: its middle, as shares of the sheet's width and height."""
    offsets: Mapping[str, Point2D] = field(default_factory=dict)
    """For "view/annotation": where its text is from its feature, in millimetres of paper."""

    def as_text(self) -> str:
        data = {name: value for name, value in asdict(self).items() if value}
        return json.dumps(data, separators=(",", ":")) if data else ""

    def without(self, view: str) -> LayoutEdits:
        added = tuple(each for each in self.added if each != view)
        places = {key: place for key, place in self.places.items() if key != view}
        return replace(self, added=added, dropped=(*self.dropped, view), places=places)


def section_name(toward: Place, plane: PlaneRef) -> str:
    return f"section {toward} {plane}"


def parse_edits(text: str) -> LayoutEdits:
    try:
        data = json.loads(text or "{}")
        views = (tuple(map(_view, data.get(name, ()))) for name in ("added", "dropped"))
        places, offsets = (
            {key: _pair(*value) for key, value in data.get(name, {}).items()}
            for name in ("places", "offsets")
        )
        return LayoutEdits(next(views), next(views), places, offsets)
    except (ValueError, TypeError, AttributeError, RecursionError, OverflowError):
        raise OrthoError(tr("its stored layout is damaged. Reset the layout.")) from None


def _view(name: Any) -> str:
    if not _VIEW.fullmatch(name):
        raise ValueError(name)
    return str(name)


def _pair(x: Any, y: Any) -> Point2D:
    if not (math.isfinite(x) and math.isfinite(y)):
        raise ValueError(x, y)
    return float(x), float(y)
