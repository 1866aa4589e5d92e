"""An air manifold: a G1/4 inlet, a gallery, three G1/8 outlets and an angled bleed drilling."""

import freecad_ortho as ortho

part = ortho.make_component("Manifold")
body = ortho.add_block(part, "Body", x=(0, 110), y=(0, 40), z=(0, 32))

end = ortho.center_face(body, "XMax")
ortho.add_hole(part, "Gallery", end, diameter=8, depth=98)
ortho.add_hole(part, "Inlet", end, thread="G1/4", thread_depth=12, depth=15, spotface=(21, 1))

outlet = ortho.add_hole(
    part, "Outlet", thread="G1/8", thread_depth=8, depth=16, spotface=(16, 1),
    on=[
        ortho.shared_plane(body, "ZMax"),
        ortho.offset(body, "XMax", "XMid", -30),
        ortho.offset(body, "YMid", "YMid", 0),
    ],
)  # fmt: skip
ortho.linear_pattern(outlet, "X", 3, -25, name="Outlets")

# From high on the front face, down into the gallery beyond the last outlet.
ortho.add_hole(
    part, "Bleed", diameter=3, depth=21, tilt=("X", -25),
    on=[
        ortho.shared_plane(body, "YMin"),
        ortho.offset(body, "XMax", "XMid", -92),
        ortho.offset(body, "ZMid", "ZMid", 9.3),
    ],
)  # fmt: skip

screw = ortho.add_hole(
    part, "Mounting hole", thread="M5", clearance="normal", depth="wall",
    on=[
        ortho.shared_plane(body, "ZMax"),
        ortho.offset(body, "XMin", "XMid", 7),
        ortho.offset(body, "YMin", "YMid", 7),
    ],
)  # fmt: skip
sides = [((body, f"{axis}Min"), (body, f"{axis}Max")) for axis in "XY"]
ortho.grid_pattern(screw, "XY", 2, between=sides, margin=7)

part.Document.recompute()
