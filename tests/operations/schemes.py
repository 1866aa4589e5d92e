"""Dimensions, tolerances and drawings."""

from contextlib import nullcontext

import freecad_ortho as ortho

from .picker import FACES, NothingToPickError, is_turned, operation, taking_effect


@operation(2)
def make_scheme(pick):
    bare = (part for part in pick.having("Component") if not ortho.schemes(part))
    pick.ortho.make_scheme(pick.one(bare), by=pick.one(("planes", "features")))


@operation(5)
def change_scheme(pick):
    scheme = pick.any("Scheme")
    a, b = pick.scheme_planes(scheme)
    pick.one(
        (
            lambda: pick.ortho.specify(scheme, a, b, tolerance=0.05),
            lambda: pick.ortho.specify(scheme, a, b, fit="h7"),
            lambda: pick.ortho.set_datum(scheme, a, pick.one(("convert", "keep", "drop"))),
            lambda: pick.ortho.set_layout(scheme, pick.axis(), "chain", tolerances="drop"),
            lambda: pick.ortho.unspecify(scheme, a, b),
            lambda: pick.ortho.complete_scheme(scheme),
            lambda: pick.ortho.separate(scheme, a),
            lambda: pick.ortho.add_requirement(scheme, "Gap", a, b, -100, 100),
            lambda: pick.ortho.add_frame(scheme, "flatness", a, 0.1),
            lambda: pick.ortho.add_frame(scheme, "parallelism", a, 0.1, [b]),
            lambda: pick.ortho.combine(scheme, a, b),
            lambda: pick.ortho.add_frame(scheme, "position", (a[0], "Diameter"), 0.2, [b], "M"),
            lambda: pick.ortho.add_frame(scheme, "surface_profile", a, 0.2, [b]),
            lambda: pick.ortho.set_surface_finish(scheme, a, 1.6),
            lambda: pick.ortho.set_datum(scheme, (a[0], pick.axis() + "Mid"), "keep"),
            lambda: pick.ortho.dimension_by(scheme, a[0], pick.one(("bounds", "radius", "angle"))),
            lambda: pick.ortho.allocate(pick.any("Requirement")),
        )
    )()


@operation(2)
def set_dimension(pick):
    scheme = pick.any("Scheme")
    (a, b), value = pick.scheme_planes(scheme), pick.size()
    check = taking_effect(lambda: abs(getattr(*b).Value - getattr(*a).Value), value)
    with (
        check
        if all(name in FACES and not is_turned(block) for block, name in (a, b))
        else nullcontext()
    ):
        pick.ortho.set_dimension(scheme, a, b, value)


@operation(8)
def draw(pick):
    """A drawing slows every edit, so it is rare and soon gone."""
    scheme = pick.any("Scheme")
    if pick.having("Drawing"):
        drawing = pick.any("Drawing")
        pick.one(
            (
                lambda: pick.ortho.add_view(drawing, pick.one(("front", "left", "bottom"))),
                lambda: pick.ortho.add_section(drawing, pick.scheme_planes(drawing.Scheme)[0]),
                lambda: pick.ortho.set_title(drawing, number="7"),
                *[lambda: pick.ortho.remove(drawing)] * 4,
            )
        )()
    elif len(scheme.Component.Blocks) < 6 and pick.chance(0.15):
        pick.ortho.make_drawing(scheme, pick.one(("first", "third")))
    else:
        raise NothingToPickError
