"""Pairs and assemblies."""

from FreeCAD import Vector

import freecad_ortho as ortho

from .picker import FACES, operation


@operation(3)
def pair(pick):
    inner = pick.any("Component")
    outer = pick.one(part for part in pick.having("Component") if part != inner)
    faces = [(pick.one(part.Blocks[:1]), pick.one(FACES)) for part in (inner, outer)]
    at = [Vector(*(block.Corner + block.Size * pick.one((0.2, 0.7)))) for block, _ in faces]
    pick.one(
        (
            lambda: pick.ortho.make_pair(*faces, "pin_in_hole", pick.size(8), height=4, depth=5),
            lambda: pick.ortho.make_pair(
                *faces, "tenon_in_mortise", 4, height=4, depth=5, length=9
            ),
            lambda: pick.ortho.make_pair(*faces, "pin_in_hole", 4, height=4, depth=5, at=at),
            lambda: pick.ortho.make_pair(*faces, "screw_in_hole", "M4", depth=8, at=at),
        )
    )()


@operation(3)
def change_pair(pick):
    chosen = pick.any("Pair")
    part = ortho.component_of(pick.one(filter(None, (chosen.Inner, chosen.Outer))))
    pick.one(
        (
            lambda: pick.ortho.set_pair(chosen, clearance=0.2),
            lambda: pick.ortho.set_pair(chosen, fit="H7/g6"),
            lambda: pick.ortho.assemble(part),
            lambda: pick.ortho.assemble(part),
            lambda: pick.ortho.align(part, keep=pick.chance()),
        )
    )()
