"""The six topological links and the offset link, as distances between two blocks' planes."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass

from ..errors import OrthoError
from ..text import either, tr, tr_noop
from .constraints import PlaneDistance
from .planes import BlockId, Place, Side

OFFSET = "offset"
_BOTH = (Side.MIN, Side.MAX)


@dataclass(frozen=True)
class LinkKind:
    """What a link ties on the two axes across the resting face."""

    title: str
    flush: int
    """On how many of them the user picks one side to be flush."""
    otherwise: tuple[Side, ...]
    """The sides tied on the others."""


KINDS = {
    "shared_plane": LinkKind(tr_noop("Shared plane"), 0, ()),
    "center_face": LinkKind(tr_noop("Center face"), 0, (Side.MID,)),
    "center_edge": LinkKind(tr_noop("Center edge"), 1, (Side.MID,)),
    "one_corner": LinkKind(tr_noop("One corner"), 2, ()),
    "two_corner": LinkKind(tr_noop("Two corner"), 1, _BOTH),
    "four_corner": LinkKind(tr_noop("Four corner"), 0, _BOTH),
    OFFSET: LinkKind(tr_noop("Offset"), 0, ()),
}


@dataclass(frozen=True)
class LinkSpec:
    """A link apart from the two blocks that it joins."""

    kind: str
    plane: Place
    """The base's plane: the resting face, or where an offset starts."""
    flush: tuple[Place, ...] = ()
    own: Place | None = None
    """Where an offset ends."""
    distance: float = 0.0

    def ties(
        self, base: BlockId, other: BlockId, same_nature: bool, source: Hashable = None
    ) -> list[PlaneDistance]:
        if self.own is not None:
            return [PlaneDistance(self.plane.of(base), self.own.of(other), self.distance, source)]
        # Like meets like back to back; a cut in material, or material in a cut, shares the face.
        resting = self.plane.opposite if same_nature else self.plane
        return [
            PlaneDistance(self.plane.of(base), resting.of(other), 0.0, source),
            *(
                PlaneDistance(place.of(base), place.of(other), 0.0, source)
                for place in self.across()
            ),
        ]

    def across(self) -> list[Place]:
        """The planes, on the axes across the resting face, that the two blocks share."""
        picked = {place.axis: (place.side,) for place in self.flush}
        return [
            Place(axis, side)
            for axis in self.plane.axis.others
            for side in picked.get(axis, KINDS[self.kind].otherwise)
        ]

    def checked(self) -> LinkSpec:
        if self.kind not in KINDS:
            raise OrthoError(
                tr("there is no link {name}. Use {kinds}.", name=self.kind, kinds=either(KINDS))
            )
        if self.kind != OFFSET:
            self._check_faces()
        elif self.own is None or self.own.axis != self.plane.axis:
            raise OrthoError(
                tr(
                    "an offset ties parallel planes, and {own} is not parallel to {plane}.",
                    own=self.own,
                    plane=self.plane,
                )
            )
        return self

    def _check_faces(self) -> None:
        for place in (self.plane, *self.flush):
            if place.side is Side.MID:
                raise OrthoError(
                    tr("{plane} is not a face. Use a Min or Max plane, or an offset.", plane=place)
                )
        across = self.plane.axis.others
        axes = {place.axis for place in self.flush}
        needed = KINDS[self.kind].flush
        if len(self.flush) != needed or len(axes) != needed or not axes <= set(across):
            raise OrthoError(
                tr(
                    "a {kind} link on {plane} takes {count} flush side(s), "
                    "at most one on each of {first} and {second}.",
                    kind=tr(KINDS[self.kind].title).lower(),
                    plane=self.plane,
                    count=needed,
                    first=across[0].name,
                    second=across[1].name,
                )
            )


def nearest_spec(kind: str, plane: Place, like: LinkSpec) -> LinkSpec:
    """A link of this kind on this plane that keeps as much of `like` as still makes sense."""
    if kind == OFFSET:
        own = Place(plane.axis, like.own.side if like.own else plane.side.opposite)
        return LinkSpec(kind, plane, (), own, like.distance)
    if kind not in KINDS:
        return LinkSpec(kind, plane)
    kept = [place for place in like.flush if place.axis != plane.axis]
    taken = {place.axis for place in kept}
    spare = [Place(axis, Side.MIN) for axis in plane.axis.others if axis not in taken]
    return LinkSpec(kind, plane, tuple((kept + spare)[: KINDS[kind].flush]))
