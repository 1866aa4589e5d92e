"""From and To for a stack-up, where either plane may be a paired component's."""

from __future__ import annotations

from typing import Any

import freecad_ortho as ortho

from ....dimensioning.scheme import ResolvedScheme
from ....document.protocols import ComponentObject
from ....operations.dimensions.assembly_chains import PartPlane, direction_of, scheme_for
from ....recompute.assembly import JoinedComponents
from ....recompute.scheme import resolve
from ....storage.scheme import BlockPlane, namer
from ....text import tr
from ...picking import Pick
from .scheme_planes import PlanePair, key_at, planes_near


class StackupEnds(PlanePair):
    """A plane of the scheme's own component is a Key, and any other a PartPlane."""

    def name(self, key: Any) -> str:
        if not isinstance(key, PartPlane):
            return self._panel.resolved.name(key)
        return f"{key.part.Label}: {self._resolved(key.part).name(key.key)}"

    def _resolved(self, part: ComponentObject) -> ResolvedScheme:
        return resolve(scheme_for(self._panel.scheme, part))

    def _others(self) -> list[ComponentObject]:
        return list(JoinedComponents(self._panel.part).parts.values())[1:]

    @property
    def part_planes(self) -> Any:
        return self._panel.resolved.part_planes

    @property
    def is_far(self) -> bool:
        return any(isinstance(key, PartPlane) for key in self.keys)

    def fill(self) -> None:
        own = self.part_planes
        keys: list[Any] = sorted({*own.sites, *own.extents, *own.slants})
        for part in filter(ortho.schemes, self._others()):
            keys += [PartPlane(part, key) for key in sorted(self._resolved(part).part_planes.sites)]
        for choice in (self.source, self.target):
            choice.fill(self, keys)  # type: ignore[arg-type]

    def set(self, source: Any, target: Any) -> None:
        self.fill()
        for choice, key in ((self.source, source), (self.target, target)):
            is_own = isinstance(key, PartPlane) and key.part == self._panel.part
            choice.take(self, key.key if is_own else key)  # type: ignore[arg-type]

    def with_part(self, key: Any) -> PartPlane:
        return key if isinstance(key, PartPlane) else PartPlane(self._panel.part, key)

    def picked(self, pick: Pick) -> None:
        source, target = self.keys
        if pick.part == self._panel.part and (target is not None or not self.is_far):
            super().picked(pick)
        elif pick.part in (self._panel.part, *self._others()):
            self._panel.change(lambda: self._reach(pick, None if target else source))

    def _reach(self, pick: Pick, source: Any) -> None:
        """The components on the way need schemes. A round face gives the centre plane that fits."""
        for part in (each for each in self._others() if not ortho.schemes(each)):
            ortho.make_scheme(part, by="features").Visibility = False
        end = PartPlane(pick.part, key_at(self._resolved(pick.part), pick))
        if source is None:
            self.set(end, None)
            return
        scheme, start = self._panel.scheme, self.with_part(source)
        near = (
            [PartPlane(p, k) for k in planes_near(self._resolved(p), key)]
            for p, key in (start, end)
        )
        starts, ends = ({direction_of(scheme, each): each for each in some} for some in near)
        self.set(*next(((starts[a], ends[a]) for a in starts if a in ends), (start, end)))

    def planes(self) -> tuple[BlockPlane, BlockPlane]:
        if None in self.keys and self.is_far:
            raise ortho.OrthoError(tr("Click two faces, or choose From and To."))
        if not self.is_far:
            return super().planes()
        ends = map(self.with_part, self.keys)
        source, target = (namer(scheme_for(self._panel.scheme, part))(key) for part, key in ends)
        return source, target

    def show(self) -> None:
        for part, key in map(self.with_part, self.keys):
            self._panel.show_plane(key, on=scheme_for(self._panel.scheme, part))
