"""Choosing a scheme's planes, by a click or from a list."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

from ....dimensioning import geometric_tolerances
from ....dimensioning.derived_planes import spare_middles
from ....dimensioning.scheme import ResolvedScheme
from ....dimensioning.specification import PlaneRef
from ....errors import OrthoError
from ....storage.scheme import BlockPlane
from ....text import tr
from ... import widgets
from ...picking import Pick
from .scheme_panel import SchemePanel


def key_at(resolved: ResolvedScheme, pick: Pick) -> PlaneRef:
    """The plane that was clicked. A round face gives its size, and a curve its nearest station."""
    if pick.is_finish:
        # All faces of a fillet or a chamfer have one size, which is listed under one block.
        name = pick.face.partition("_")[0]
        sizes = (key for key in resolved.part_planes.extents if key.name == name)
        return next(sizes, PlaneRef(pick.block.Number, name))
    key = geometric_tolerances.feature(resolved, PlaneRef(pick.block.Number, pick.face))
    if geometric_tolerances.is_there(resolved, key):
        return key
    sites = [s for s in resolved.part_planes.sites.values() if s.key.block == key.block and s.level]

    def gap(site: Any) -> float:
        point = resolved.part_planes.bodies[key.block].place(site.level.through or (0, 0, 0))
        far = math.hypot(*(point[a] - pick.point[a] for a in range(3) if a != site.level.along))
        return far if site.level.through else abs(pick.point[site.level.axis] - site.at) + 1e9

    return min(sites, key=gap).key if sites else key


def planes_near(resolved: ResolvedScheme, key: PlaneRef) -> list[PlaneRef]:
    """What a pick could mean once a direction is known: a centre's planes, or a station's."""
    site = resolved.part_planes.sites.get(key)
    if site is None or site.is_face or site.level is None or site.level.through is None:
        return resolved.centres(key)
    own = (s for s in resolved.part_planes.sites.values() if s.key.block == key.block and s.level)
    return [s.key for s in own if s.level and s.level.through == site.level.through]


class PlaneChoice(widgets.ComboBox):
    """All planes and sizes by name, for those that cannot be clicked."""

    def fill(self, resolved: ResolvedScheme, keys: Sequence[PlaneRef] | None = None) -> None:
        part_planes = resolved.part_planes
        keys = (
            sorted(
                {
                    *part_planes.sites,
                    *part_planes.extents,
                    *part_planes.slants,
                    *spare_middles(part_planes),
                }
            )
            if keys is None
            else keys
        )
        chosen = [] if self.value in (None, *keys) else [self.value]
        options = [(None, ""), *((key, resolved.name(key)) for key in (*keys, *chosen))]
        if options != getattr(self, "_options", None):
            self._options = options
            self.offer(options)

    def take(self, resolved: ResolvedScheme, key: PlaneRef | None) -> None:
        if key not in dict(self._options):
            self.offer([*self._options, (key, resolved.name(key) if key else "")])
            self._options = [(None, "")]
        self.value = key


class PlanePair:
    """From and To. Clicks fill one and then the other."""

    def __init__(self, panel: SchemePanel, changed: Callable[[], None]) -> None:
        self._panel, self._changed = panel, changed
        self.source, self.target = PlaneChoice("source", changed), PlaneChoice("target", changed)
        panel.rows.add(tr("From"), self.source.widget)
        panel.rows.add(tr("To"), self.target.widget)

    @property
    def keys(self) -> tuple[PlaneRef | None, PlaneRef | None]:
        return self.source.value, self.target.value

    def fill(self) -> None:
        for choice in (self.source, self.target):
            choice.fill(self._panel.resolved)

    def set(self, source: PlaneRef | None, target: PlaneRef | None) -> None:
        self.fill()
        self.source.take(self._panel.resolved, source)
        self.target.take(self._panel.resolved, target)

    def picked(self, pick: Pick) -> None:
        resolved, (source, target) = self._panel.resolved, self.keys
        key = key_at(resolved, pick)
        if source is None or target is not None or key == source:
            self.set(key, None)
        else:
            ends = [
                [resolved.part_planes.site(k) for k in planes_near(resolved, each)]
                for each in (source, key)
            ]
            pairs = [
                (a, b) for a in ends[0] for b in ends[1] if a and b and a.direction == b.direction
            ]
            widest = max(pairs, key=lambda pair: abs(pair[0].at - pair[1].at), default=None)
            self.set(*((widest[0].key, widest[1].key) if widest else (source, key)))
        self._changed()

    def planes(self) -> tuple[BlockPlane, BlockPlane]:
        source, target = self.keys
        if source is None or (
            target is None and source not in self._panel.resolved.part_planes.extents
        ):
            raise OrthoError(tr("Click two faces, or choose From and To."))
        return self._panel.plane(source), self._panel.plane(target or source)
