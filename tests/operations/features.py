"""Holes, fillets, chamfers, turned blocks and polar patterns."""

import freecad_ortho as ortho

from .picker import FACES, NothingToPickError, operation

HOLES = (
    {"diameter": 5},
    {"thread": "M5"},
    {"thread": "M4", "clearance": "normal", "counterbore": True},
    {"diameter": 4, "countersink": (7, 90)},
    {"thread": "M3", "clearance": "close", "nut_trap": True},
)


def _depth(pick):
    return pick.one(("through", "through", "wall", 5 + pick.size(10)))


@operation(5)
def add_hole(pick):
    pick.need_room()
    base, face = pick.block(), pick.one(FACES)
    across = "XYZ".replace(face[0], "")
    offsets = (ortho.offset(base, a + "Mid", a + "Mid", pick.size(20) - 11) for a in across)
    tilt = (pick.one(across), pick.one((20, -35))) if pick.chance(0.2) else None
    on = [ortho.shared_plane(base, face), *offsets]
    pick.ortho.add_hole(
        ortho.component_of(base), "Hole", on, depth=_depth(pick), tilt=tilt, **pick.one(HOLES)
    )


@operation(2)
def change_hole(pick):
    hole = pick.one(each for each in pick.having("Block") if each.ShapeType == "ortho_hole")
    pick.ortho.set_hole(hole, **pick.one((*HOLES, {"depth": _depth(pick)}, {"tilt": None})))


@operation(4)
def finish(pick):
    part = pick.any("Component")
    pick.doc.recompute()
    if (
        len(ortho.finishes(part)) > 1
        or len(part.Blocks) > 6
        or not part.isValid()
        or part.Shape.isNull()
    ):
        raise NothingToPickError
    kind = pick.one(("Edge", "Edge", "Face"))
    edges = f"{kind}{1 + pick.rng.randrange(part.Shape.countElement(kind))}"
    size = pick.one((0.5, 1, 2, 3.5))
    if pick.chance():
        pick.ortho.fillet(part, edges, size)
    else:
        pick.ortho.chamfer(part, edges, size, **pick.one(({}, {}, {"second": 1.5}, {"angle": 30})))


@operation(2)
def change_finish(pick):
    chosen = pick.any("Fillet", "Chamfer")
    prop = "Radius" if chosen.OrthoType == "Fillet" else "Size"
    text = "Sheet.A1 / 8" if pick.doc.getObject("Sheet") else None
    pick.one(
        (
            lambda: pick.call(setattr, chosen, prop, pick.size(6) / 2),
            lambda: pick.call(setattr, chosen, "Suppressed", not chosen.Suppressed),
            lambda: pick.call(chosen.setExpression, prop, text),
            lambda: pick.ortho.set_finish(chosen, copies=not chosen.OnCopies),
            lambda: pick.ortho.remove(chosen),
        )
    )()


@operation(3)
def turn(pick):
    pick.ortho.turn(pick.block(), pick.axis(), pick.one((0, 30, 90, -45, 117.5)))


@operation(3)
def polar_pattern(pick):
    polar = [each for each in pick.having("Pattern") if each.Kind == "polar"]
    if polar and pick.chance(0.6):
        values = {"diameter": 10 + pick.size()}, {"angle": pick.one((360, 90, -200))}
        pick.ortho.set_pattern(pick.one(polar), **pick.one(values))
        return
    pick.need_room()
    block = pick.block()
    pick.ortho.polar_pattern(block, (pick.other(block), pick.axis()), pick.one((2, 3, 4)))
