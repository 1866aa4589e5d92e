"""A flanged housing for a 6204 ball bearing (20 x 47 x 14), which a circlip holds on a shoulder."""

import freecad_ortho as ortho

part = ortho.make_component("Housing")
flange = ortho.add_block(part, "Flange", "cylinder", x=(-55, 55), y=(-55, 55), z=(0, 12))
boss = ortho.add_block(
    part, "Boss", "cylinder", on=ortho.center_face(flange, "ZMax"), diameter=64, z=16
)

top = ortho.center_face(boss, "ZMax")
ortho.add_hole(part, "Passage", top, diameter=40, depth="wall")
seat = ortho.add_hole(part, "Seat", top, diameter=47, depth=20, point=None)
# The bearing's width above the shoulder, at the sizes of DIN 472.
ortho.add_groove(seat, "Circlip groove", "ZMin", 14)

bolt = ortho.add_hole(
    part, "Bolt", thread="M6", clearance="normal", counterbore=True, depth="wall",
    on=[
        ortho.shared_plane(flange, "ZMax"),
        ortho.offset(flange, "XMid", "XMid", 45),
        ortho.offset(flange, "YMid", "YMid", 0),
    ],
)  # fmt: skip
ortho.polar_pattern(bolt, flange, 6, name="Bolt circle")

ortho.fillet(part, [((flange, "ZMax"), (boss, "Side"))], 3)
ortho.chamfer(part, [(boss, "ZMax"), ((flange, "ZMax"), (flange, "Side"))], 1)

part.Document.recompute()
