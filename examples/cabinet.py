"""A cabinet. Each panel between the two sides closes a cycle of links."""

import freecad_ortho as ortho

BOARD = 18

part = ortho.make_component("Cabinet")
bottom = ortho.add_block(part, "Bottom", x=(0, 600), y=(0, 300), z=(0, BOARD))
left = ortho.add_block(part, "Left", on=ortho.two_corner(bottom, "ZMax", "XMin"), x=BOARD, z=764)
right = ortho.add_block(part, "Right", on=ortho.two_corner(bottom, "ZMax", "XMax"), x=BOARD, z=764)
top = ortho.add_block(
    part, "Top", z=BOARD,
    on=[ortho.two_corner(left, "XMax", "ZMax"), ortho.two_corner(right, "XMin", "ZMax")],
)  # fmt: skip
back = ortho.add_block(
    part, "Back", y=6,
    on=[
        ortho.one_corner(left, "XMax", "YMax", "ZMin"),
        ortho.shared_plane(right, "XMin"),
        ortho.shared_plane(top, "ZMin"),
    ],
)  # fmt: skip
ortho.add_block(
    part, "Shelf", z=BOARD,
    on=[
        ortho.center_edge(left, "XMax", "YMin"),
        ortho.shared_plane(right, "XMin"),
        ortho.shared_plane(back, "YMin"),
    ],
)  # fmt: skip

part.Document.recompute()
