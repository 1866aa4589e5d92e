"""A shell as the document stores it: a cut, and the block that it hollows."""

from __future__ import annotations

from typing import NamedTuple

from ..dimensioning.references import mirrored_name
from ..document.caches import per_object
from ..document.host import exists, put, value_of
from ..document.properties import FIXED, Property, add_properties
from ..document.protocols import BlockObject
from ..document.roles import Role
from ..document.structure import holder, role
from ..errors import OrthoError
from ..model.planes import TOLERANCE, Axis
from ..solids.shapes.definition import Values
from ..solids.shapes.shell import HOSTS, SHELL, host_values
from ..text import tr, tr_noop
from . import extent, parameters
from .block import across, box_of, has_diameter
from .pattern_instance import copies_of, instance_of, pattern_of

HOST = Property("Host", "LinkGlobal", "Shell", tr_noop("The block that it hollows"), FIXED)


class ShellRecord(NamedTuple):
    """The faces of a shell's cavity have the names of the host's faces that they lie behind."""

    host: BlockObject
    thickness: float
    openings: tuple[str, ...]
    """The host's sides that have no wall."""


def read(block: BlockObject) -> ShellRecord | None:
    """None unless the block hollows another. A copy does if its pattern copies the host too."""
    if block.ShapeType != SHELL.name or not (host := _hollowed_by(block)):
        return None
    flipped = instance_of(block).mirrored
    places = parameters.read_stored(block)["openings"]
    openings = (mirrored_name(name, [Axis[axis] for axis in flipped]) for name in places)
    return ShellRecord(host, value_of(block, "Thickness"), tuple(openings))


def _hollowed_by(block: BlockObject) -> BlockObject | None:
    if (pattern := pattern_of(block)) is None:
        return host_of(block)
    wanted = _hollowed_by(block.Original), block.Instance
    return next((c for c in copies_of(pattern) if (c.Original, c.Instance) == wanted), None)


def host_of(block: BlockObject) -> BlockObject | None:
    """The block that a shell follows. One that was deleted, or left behind by a copy, is none."""
    host = _stored_host(block)[0]
    return host if exists(host) and holder(host) == holder(block) else None


@per_object
def _stored_host(block: BlockObject) -> tuple[BlockObject | None]:
    """In a tuple, so that the cache keeps it for the many blocks that have none."""
    return (getattr(block, HOST.name, None) if block.ShapeType == SHELL.name else None,)


def shells_of(host: BlockObject) -> list[BlockObject]:
    """The shells that follow a block."""
    users = {each.ID: each for each in host.InList if role(each) == Role.BLOCK}
    return [users[number] for number in sorted(users) if host_of(users[number]) == host]


def write(block: BlockObject, host: BlockObject) -> None:
    add_properties(block, [HOST])
    put(block, HOST.name, host)


def values_from(host: BlockObject) -> Values:
    """What a shell keeps of its host, or why that cannot be hollowed."""
    words, reach = {"label": host.Label}, extent.read(host)
    if host.Cut:
        raise OrthoError(tr("{label} cuts, so it has no material to hollow.", **words))
    if host.ShapeType not in HOSTS:
        message = tr(
            "{label} has the shape {shape}. Only a box, rounded box, round cylinder, slot or "
            "regular prism can be hollowed. Cut this one with a block of your own.",
            shape=host.ShapeType,
            **words,
        )
        raise OrthoError(message)
    if has_diameter(host):
        width, height = (box_of(host)[axis].length for axis in across(host))
        if abs(width - height) > TOLERANCE:
            raise OrthoError(tr("{label} is elliptical. Make it round to hollow it.", **words))
    if reach and not extent.has_own_length(reach):
        message = tr("{label} may end on a slope. Clear its extent to hollow it.", **words)
        raise OrthoError(message)
    return host_values(host.ShapeType, parameters.values_of(host))
