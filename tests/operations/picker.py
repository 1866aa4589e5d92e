"""What the operations choose with."""

from contextlib import contextmanager
from functools import partial
from types import SimpleNamespace
from unittest.mock import patch

import FreeCAD
import pytest
from invariants import having

import freecad_ortho as ortho
from freecad_ortho.operations.links.matches import Match

OPERATIONS = []
MOST_BLOCKS = 12
FACES = [axis + side for axis in "XYZ" for side in ("Min", "Max")]
FEATURES = ("clearance_hole", "counterbored_hole", "countersunk_hole", "tapped_hole")
SHAPES = ("box", "cylinder", "wedge", "spline", "cone", "prism", "slot", "pocket", "dovetail")


class NothingToPickError(Exception):
    pass


class Picker:
    def __init__(self, rng, doc, folder, say):
        self.spent = []
        self.rng, self.doc, self.folder, self.say, self.last = rng, doc, folder, say, ""
        self.ortho = SimpleNamespace(
            **{name: partial(self.call, getattr(ortho, name)) for name in ortho.__all__}
        )

    def call(self, function, *arguments, **named):
        """Call it, and say so."""
        shown = [*map(_shown, arguments), *(f"{k}={_shown(v)}" for k, v in named.items())]
        self.last = function.__name__
        self.say(f"   {self.last}({', '.join(shown)})")
        return function(*arguments, **named)

    def has_room(self):
        """Small documents keep a run quick, and make operations meet."""
        parts = self.having("Component")
        count = len(self.having("Block"))
        return count == 0 or (len(parts) < 3 and count < MOST_BLOCKS)

    def need_room(self):
        if len(self.having("Block")) >= MOST_BLOCKS:
            raise NothingToPickError

    def earlier(self, block):
        order = ortho.blocks(ortho.component_of(block))
        return self.one(order[: order.index(block)])

    def one(self, items):
        if not (items := list(items)):
            raise NothingToPickError
        return self.rng.choice(items)

    def having(self, *roles):
        return having(self.doc, *roles)

    def any(self, *roles):
        return self.one(self.having(*roles))

    def block(self, part=None):
        return self.one(ortho.blocks(part or self.any("Component")))

    def other(self, block):
        return self.one(each for each in ortho.blocks(ortho.component_of(block)) if each != block)

    def axis(self):
        return self.one("XYZ")

    def plane(self, part=None, axis=None):
        return self.block(part), (axis or self.axis()) + self.one(("Min", "Mid", "Max"))

    def size(self, most=30):
        """Mostly whole numbers, so that faces often coincide."""
        return self.rng.randint(2, most) + self.one((0, 0, 0, 0.5, 0.37))

    def chance(self, share=0.5):
        return self.rng.random() < share

    def scheme_planes(self, scheme):
        found = ortho.planes(scheme, self.axis())
        return [self.one(self.one(found)[1]) for _ in range(2)]


def _shown(value):
    if isinstance(value, list | tuple):
        return f"({', '.join(map(_shown, value))})"
    if isinstance(value, Match):
        spec = value.spec
        parts = value.base.Name, spec.plane, *spec.flush, spec.own, spec.distance
        return f"{spec.kind}({', '.join(map(str, parts))})"
    return getattr(value, "Name", repr(value))


def operation(weight):
    def add(function):
        OPERATIONS.extend([function] * weight)
        return function

    return add


@contextmanager
def taking_effect(measure, value):
    """An edit gives its value, or is refused, or warns that it fell short."""
    with patch.object(FreeCAD.Console, "PrintWarning", wraps=FreeCAD.Console.PrintWarning) as spy:
        yield
    is_met = measure() == pytest.approx(value, abs=1e-5)
    assert is_met != ("followed the edit" in str(spy.call_args_list)), f"{measure()} for {value}"


def is_turned(block):
    return bool(getattr(block, "TurnMatrix", None) or float(getattr(block, "TurnAngle", 0)))
