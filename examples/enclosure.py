"""An electronics enclosure that follows its circuit board, and the board follows it."""

import FreeCAD

import freecad_ortho as ortho

WALL = 2.5
CORNERS = [(x, y) for x in (("XMin", 1), ("XMax", -1)) for y in (("YMin", 1), ("YMax", -1))]

part = ortho.make_component("Enclosure")
shell = ortho.add_block(part, "Shell", x=(0, 100), y=(0, 65), z=(0, 30))
cavity = ortho.add_block(
    part, "Cavity", cut=True,
    on=[
        ortho.center_face(shell, "ZMax"),
        ortho.offset(shell, "XMin", "XMin", WALL),
        ortho.offset(shell, "YMin", "YMin", WALL),
        ortho.offset(shell, "ZMin", "ZMin", WALL),
    ],
)  # fmt: skip

# Material added after the cavity stands inside it.
for number, ((x_side, x_in), (y_side, y_in)) in enumerate(CORNERS, 1):
    post = ortho.add_block(
        part, f"Post {number}", "cylinder", diameter=7, z=5,
        on=[
            ortho.shared_plane(cavity, "ZMin"),
            ortho.offset(cavity, x_side, "XMid", 6 * x_in),
            ortho.offset(cavity, y_side, "YMid", 6 * y_in),
        ],
    )  # fmt: skip
    on_post = ortho.center_face(post, "ZMax")
    ortho.add_block(part, f"Pilot {number}", "cylinder", cut=True, diameter=2.5, z=5, on=on_post)

ortho.add_block(
    part, "Port", cut=True, y=12, z=7,
    on=[
        ortho.shared_plane(shell, "XMax"),
        ortho.shared_plane(cavity, "XMax"),
        ortho.offset(shell, "YMid", "YMid", 0),
        ortho.offset(post, "ZMax", "ZMin", 2),
    ],
)  # fmt: skip

board = ortho.make_component("Board")
board.Placement.Base = FreeCAD.Vector(WALL + 1, WALL + 1, WALL + 5)
laminate = ortho.add_block(board, "Laminate", x=(0, 93), y=(0, 58), z=(0, 1.6))
for axis in "XY":
    ortho.link_lengths((laminate, axis), (cavity, axis), offset=2)

part.Document.recompute()
