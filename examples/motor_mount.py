"""An L bracket for a NEMA 17 stepper motor, with slots in its foot to tension a belt."""

import freecad_ortho as ortho

part = ortho.make_component("Motor mount")
foot = ortho.add_block(part, "Foot", x=(0, 55), y=(0, 50), z=(0, 5))
wall = ortho.add_block(part, "Wall", on=ortho.two_corner(foot, "ZMax", "XMin"), x=5, z=50)

# The motor's spigot is 22 mm across, and its screws lie on a 31 mm square around it.
pilot = ortho.add_hole(part, "Pilot", ortho.center_face(wall, "XMax"), diameter=22.5, depth="wall")
screw = ortho.add_hole(
    part, "Motor screw", thread="M3", clearance="normal", depth="wall",
    on=[
        ortho.shared_plane(wall, "XMax"),
        ortho.offset(pilot, "YMid", "YMid", 15.5),
        ortho.offset(pilot, "ZMid", "ZMid", 15.5),
    ],
)  # fmt: skip
ortho.polar_pattern(screw, pilot, 4)

slot = ortho.add_block(
    part, "Slot", "slot", cut=True, x=22, y=5.5,
    on=[
        ortho.shared_plane(foot, "ZMax"),
        ortho.shared_plane(foot, "ZMin"),
        ortho.offset(foot, "XMax", "XMid", -21),
        ortho.offset(foot, "YMin", "YMid", 10),
    ],
)  # fmt: skip
ortho.mirror_pattern(slot, (foot, "YMid"))

ortho.fillet(part, [((foot, "ZMax"), (wall, "XMax"))], 4, name="Inside fillet")
ends = (foot, "XMax"), (wall, "ZMax")
corners = [(end, (end[0], side)) for end in ends for side in ("YMin", "YMax")]
ortho.fillet(part, corners, 6, name="Corners")

part.Document.recompute()
