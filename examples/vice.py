"""The vice of Kulkarni's thesis: two boxes, and a jaw that is an extruded B-spline."""

import freecad_ortho as ortho

part = ortho.make_component("Vice")
bed = ortho.add_block(part, "Bed", x=(0, 160), y=(0, 60), z=(0, 20))
ortho.add_block(part, "Post", on=ortho.two_corner(bed, "ZMax", "XMin"), x=25, z=40)

# Along Y, u runs up Z and v along X: the flat side grips, and the curve is the jaw's back.
ortho.add_block(
    part, "Jaw", "spline", axis="Y", order=4, x=50, z=55,
    points=[(0, 1), (0.25, 1), (0.45, 0.85), (0.6, 0.45), (0.9, 0.4), (1, 0.2)],
    on=ortho.two_corner(bed, "ZMax", "XMax"),
)  # fmt: skip

part.Document.recompute()
