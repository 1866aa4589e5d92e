"""A gusseted angle bracket with four bolt holes."""

import freecad_ortho as ortho

part = ortho.make_component("Bracket")
base = ortho.add_block(part, "Base", x=(0, 80), y=(0, 50), z=(0, 10))
wall = ortho.add_block(part, "Wall", on=ortho.two_corner(base, "ZMax", "XMin"), x=10, z=40)
ortho.add_block(
    part, "Gusset", "wedge", axis="Y", butt=("XMin", "ZMin"), x=30, y=6, z=30,
    on=ortho.center_edge(wall, "XMax", "ZMin"),
)  # fmt: skip

for name, side, inwards in (("front", "YMin", 10), ("back", "YMax", -10)):
    ortho.add_block(
        part, f"Base hole {name}", "cylinder", axis="Z", cut=True, diameter=8,
        on=[
            ortho.shared_plane(base, "ZMax"),
            ortho.shared_plane(base, "ZMin"),
            ortho.offset(base, "XMax", "XMid", -15),
            ortho.offset(base, side, "YMid", inwards),
        ],
    )  # fmt: skip
    ortho.add_block(
        part, f"Wall hole {name}", "cylinder", axis="X", cut=True, diameter=8,
        on=[
            ortho.shared_plane(wall, "XMax"),
            ortho.shared_plane(wall, "XMin"),
            ortho.offset(wall, "ZMax", "ZMid", -12),
            ortho.offset(wall, side, "YMid", inwards),
        ],
    )  # fmt: skip

part.Document.recompute()
