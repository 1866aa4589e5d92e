"""Choosing a scheme's planes, by a click or from a list."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

from ...dimensioning import geometric_tolerances
from ...dimensioning.scheme import Plan
from ...dimensioning.specification import Key
from ...errors import OrthoError
from ...objects.scheme import BlockPlane
from ...text import tr
from .. import widgets
from ..picking import Pick
from .schemes import SchemePanel


def key_at(plan: Plan, pick: Pick) -> Key:
    """The plane that was clicked. A round face gives its size, and a curve its nearest station."""
    key = geometric_tolerances.feature(plan, Key(pick.block.Number, pick.face))
    if geometric_tolerances.is_there(plan, key):
        return key
    sites = [s for s in plan.survey.sites.values() if s.key.block == key.block and s.level]

    def gap(site: Any) -> float:
        point = plan.survey.bodies[key.block].place(site.level.through or (0, 0, 0))
        far = math.hypot(*(point[a] - pick.point[a] for a in range(3) if a != site.level.along))
        return far if site.level.through else abs(pick.point[site.level.axis] - site.at) + 1e9

    return min(sites, key=gap).key if sites else key


def planes_near(plan: Plan, key: Key) -> list[Key]:
    """What a pick could mean once a direction is known: a centre's planes, or a station's."""
    site = plan.survey.sites.get(key)
    if site is None or site.is_face or site.level is None or site.level.through is None:
        return plan.centres(key)
    own = (s for s in plan.survey.sites.values() if s.key.block == key.block and s.level)
    return [s.key for s in own if s.level and s.level.through == site.level.through]


class PlaneChoice(widgets.Choice):
    """All planes and sizes by name, for those that cannot be clicked."""

    def fill(self, plan: Plan, keys: Sequence[Key] | None = None) -> None:
        survey = plan.survey
        keys = sorted({*survey.sites, *survey.extents, *survey.slants}) if keys is None else keys
        chosen = [] if self.value in (None, *keys) else [self.value]
        options = [(None, ""), *((key, plan.name(key)) for key in (*keys, *chosen))]
        if options != getattr(self, "_options", None):
            self._options = options
            self.offer(options)

    def take(self, plan: Plan, key: Key | None) -> None:
        if key not in dict(self._options):
            self.offer([*self._options, (key, plan.name(key) if key else "")])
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
    def keys(self) -> tuple[Key | None, Key | None]:
        return self.source.value, self.target.value

    def fill(self) -> None:
        for choice in (self.source, self.target):
            choice.fill(self._panel.plan)

    def set(self, source: Key | None, target: Key | None) -> None:
        self.fill()
        self.source.take(self._panel.plan, source)
        self.target.take(self._panel.plan, target)

    def picked(self, pick: Pick) -> None:
        plan, (source, target) = self._panel.plan, self.keys
        key = key_at(plan, pick)
        if source is None or target is not None or key == source:
            self.set(key, None)
        else:
            ends = [
                [plan.survey.site(k) for k in planes_near(plan, each)] for each in (source, key)
            ]
            pairs = [
                (a, b) for a in ends[0] for b in ends[1] if a and b and a.direction == b.direction
            ]
            widest = max(pairs, key=lambda pair: abs(pair[0].at - pair[1].at), default=None)
            self.set(*((widest[0].key, widest[1].key) if widest else (source, key)))
        self._changed()

    def planes(self) -> tuple[BlockPlane, BlockPlane]:
        source, target = self.keys
        if source is None or (target is None and source not in self._panel.plan.survey.extents):
            raise OrthoError(tr("Click two faces, or choose From and To."))
        return self._panel.plane(source), self._panel.plane(target or source)
