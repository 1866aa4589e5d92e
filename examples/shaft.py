"""A stepped shaft: a bearing journal, a body, and a seat for a keyed pulley and its circlip."""

import freecad_ortho as ortho

part = ortho.make_component("Shaft")
journal = ortho.add_block(
    part, "Journal", "cylinder", axis="X", x=(0, 18), y=(-12.5, 12.5), z=(-12.5, 12.5)
)
body = ortho.add_block(
    part, "Body", "cylinder", axis="X", on=ortho.center_face(journal, "XMax"), diameter=32, x=40
)
seat = ortho.add_block(
    part, "Seat", "cylinder", axis="X", on=ortho.center_face(body, "XMax"), diameter=20, x=46
)

# Their widths and depths are those of DIN 6885-1 and DIN 471 for the seat's diameter.
ortho.add_keyway(seat, "Keyway", "ZMax", (body, "XMax"), 6, 28)
ortho.add_groove(seat, "Circlip groove", "XMax", 4)
ortho.add_hole(
    part, "End thread", ortho.center_face(seat, "XMax"), thread="M6", thread_depth=12, depth=None
)

shoulders = [((body, "XMin"), (journal, "Side")), ((body, "XMax"), (seat, "Side"))]
ortho.fillet(part, shoulders, 0.8)
ends = [((journal, "XMin"), (journal, "Side")), ((seat, "XMax"), (seat, "Side"))]
ortho.chamfer(part, ends, 1)

part.Document.recompute()
