"""Shafts and bores, and the features on them."""

import freecad_ortho as ortho

from .picker import FACES, operation


@operation(1)
def add_shaft_or_bore(pick):
    pick.need_room()
    base, face = pick.block(), pick.one(FACES)
    values = {"axis": face[0], face[0].lower(): 8 + pick.size(12), "cut": pick.chance()}
    on, size = ortho.center_face(base, face), pick.one((8, 10, 12, 16))
    pick.ortho.add_block(
        ortho.component_of(base), "Round", "cylinder", on=on, diameter=size, **values
    )


@operation(4)
def add_round_feature(pick):
    pick.need_room()
    hosts = [each for each in pick.having("Block") if getattr(each, "Round", False)]
    if not hosts:
        return add_shaft_or_bore(pick)
    host, calls = pick.one(hosts), pick.ortho
    side = pick.one(face for face in FACES if face[0] != host.Axis)
    start, distance = host.Axis + pick.one(("Min", "Max")), pick.one((0, 1, 2.5, 4))
    length, depth = pick.one((None, 6, 7.5)), pick.one((0.5, 1, 1.5))
    width = pick.one((None, 1, 2))
    return pick.one(
        (
            lambda: calls.add_groove(host, "Groove", start, distance, width=width, depth=depth),
            lambda: calls.add_keyway(host, "Keyway", side, start, distance, length, width=width),
            lambda: calls.add_flat(host, "Flat", side, start, distance, length, depth=depth),
            lambda: calls.add_cross_hole(host, "Pin", side, start, 2 + distance, diameter=2),
        )
    )()
