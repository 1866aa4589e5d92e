"""A fixture of three components: a base, a doweled and screwed fence, and a sliding jaw."""

import freecad_ortho as ortho

part = ortho.make_component("Base")
plate = ortho.add_block(part, "Plate", x=(0, 160), y=(0, 100), z=(0, 20))

# The fence and the jaw are drawn wherever is handy. Their pairs put them in place.
fence = ortho.make_component("Fence")
bar = ortho.add_block(fence, "Bar", x=(0, 100), y=(130, 160), z=(0, 25))
jaw = ortho.make_component("Jaw")
body = ortho.add_block(jaw, "Body", x=(180, 220), y=(130, 190), z=(0, 20))

top, foot = (plate, "ZMax"), (bar, "ZMin")
ortho.add_pair(top, foot, "face_against_face")
for name, at in (("Front", 12), ("Back", 88)):
    ortho.make_pair(
        top, foot, "pin_in_hole", 10, function="sliding", height=12, depth=14,
        at=((145, at, 20), (at, 145, 0)), name=f"{name} dowel",
    )  # fmt: skip
for name, at in (("Front", 30), ("Back", 70)):
    ortho.make_pair(
        foot, top, "screw_in_hole", "M8", head="counterbored", depth=16,
        at=((at, 145, 0), (145, at, 20)), name=f"{name} screw",
    )  # fmt: skip
ortho.make_pair(
    (body, "ZMin"), top, "slider_in_slot", 20, height=7, depth=8, length=40,
    along=("X", "X"), name="Slide",
)  # fmt: skip

assembly = ortho.assemble(part)
part.Document.recompute()
