import pytest

import freecad_ortho as ortho

from helpers import box, boxes, example, refused, span, state, volume


@pytest.fixture
def frame(part):
    """The four blocks in a cycle of the thesis's figures 2.17 to 2.20."""
    first = ortho.add_block(part, "One", x=(0, 60), y=(0, 10), z=(0, 10))
    second = ortho.add_block(part, "Two", on=ortho.two_corner(first, "YMax", "XMin"), x=10, y=30)
    third = ortho.add_block(part, "Three", on=ortho.two_corner(second, "YMax", "XMin"), x=60, y=10)
    fourth = ortho.add_block(part, "Four", on=ortho.two_corner(first, "YMax", "XMax"), x=10, y=30)
    ortho.add_link(third, ortho.two_corner(fourth, "YMax", "XMax"))
    return first, second, third, fourth


def test_figure_2_13_a_four_corner_link_shifts_the_second_block(part, base):
    other = ortho.add_block(part, "Other", on=ortho.four_corner(base, "YMax"), y=20)
    ortho.set_length(base, "Y", 70, hold="min")
    assert box(other) == ((0, 80), (70, 90), (0, 10))


def test_figures_2_14_and_2_15_a_two_corner_link_carries_or_stretches(part, base):
    other = ortho.add_block(part, "Other", on=ortho.two_corner(base, "YMax", "XMax"), x=10, y=20)
    ortho.set_length(base, "X", 100, hold="min")
    ortho.set_length(base, "Z", 15, hold="min")
    assert box(other) == ((90, 100), (50, 70), (0, 15))


@pytest.mark.parametrize(
    ("hold", "spans"),
    [
        ("min", [(0, 100), (0, 10)]),
        ("mid", [(-10, 90), (-10, 0)]),
        ("max", [(-20, 80), (-20, -10)]),
        (None, [(0, 100), (0, 10)]),
    ],
)
def test_figure_2_16_the_held_plane_stays(base, wall, hold, spans):
    ortho.set_length(base, "X", 100, hold=hold)
    assert [span(base, "X"), span(wall, "X")] == spans


def test_figure_2_17_a_length_link_carries_an_edit_to_another_axis(frame):
    ortho.link_lengths((frame[0], "X"), (frame[3], "Y"), ratio=0.5)
    frame[0].XLen = 80
    assert [box(block)[:2] for block in frame] == [
        ((0, 80), (0, 10)),
        ((0, 10), (10, 50)),
        ((0, 80), (50, 60)),
        ((70, 80), (10, 50)),
    ]


def test_figures_2_18_to_2_20_one_block_of_a_cycle_stretches(frame):
    outcome = ortho.set_length(frame[0], "X", 80, hold="mid")
    assert [span(block, "X") for block in frame] == [(-10, 70), (-10, 0), (-10, 70), (60, 70)]
    assert (outcome.stretched, outcome.moved) == (frame[0::2], frame[1::2])


def test_links_work_from_the_other_end(base, wall):
    wall.YLen = 70
    assert span(base, "Y") == (0, 70)


def test_with_nothing_held_the_earliest_tied_block_keeps_its_min(part, base):
    boss = ortho.add_block(part, "Boss", on=ortho.center_face(base, "ZMax"), x=20, y=20, z=5)
    loose = ortho.add_block(
        part, "Loose", on=ortho.shared_plane(base, "ZMax"), x=(0, 5), y=(0, 5), z=5
    )
    boss.XLen = 30
    assert (span(base, "X"), span(boss, "X")) == ((0, 80), (25, 55))
    ortho.set_length(base, "X", 100, hold="max")
    assert (span(boss, "X"), span(loose, "X")) == ((15, 45), (0, 5))


def test_moving_a_plane_holds_the_opposite_one_and_a_mid_plane_moves_the_block(base, wall):
    ortho.move_plane((base, "XMin"), -15)
    assert (span(base, "X"), span(wall, "X")) == ((-15, 80), (-15, -5))
    base.XMax = 95
    wall.XMid = 0
    assert (span(base, "X"), span(wall, "X")) == ((-5, 105), (-5, 5))


def test_a_plane_cannot_pass_its_opposite(doc, base):
    with refused(doc, "XMax of Base", "XMin"):
        ortho.move_plane((base, "XMax"), -3)


def test_a_cabinets_shelf_gets_longer_and_its_sides_keep_their_thickness(doc):
    example("cabinet")
    doc.Bottom.XLen = 800
    assert [block.XLen.Value for block in doc.Cabinet.Blocks] == [800, 18, 18, 764, 764, 764]


def test_the_users_choice_comes_first(doc):
    example("cabinet")
    ortho.set_length(doc.Bottom, "X", 610, stretch=[doc.Left])
    assert [block.XLen.Value for block in doc.Cabinet.Blocks] == [610, 28, 18, 564, 564, 564]


def test_choices_and_previews_change_nothing(doc):
    example("cabinet")
    before = state(doc), doc.UndoCount
    choices = ortho.stretch_choices(doc.Bottom, "X")
    assert {choice.taken[0] for choice in choices} == {doc.Top, doc.Back, doc.Shelf}
    assert all(set(choice.others) == {(doc.Left, "X"), (doc.Right, "X")} for choice in choices)
    outcome = ortho.preview_plane((doc.Bottom, "XMax"), 700)
    assert outcome.moved == (doc.Right,)
    assert (state(doc), doc.UndoCount, doc.recompute()) == (*before, 0)
    assert ortho.set_length(doc.Bottom, "X", 700) == outcome


def test_a_locked_length_passes_the_stretch_on(doc):
    example("cabinet")
    ortho.lock(doc.Shelf, "X")
    doc.Bottom.XLen = 620
    assert [block.XLen.Value for block in doc.Cabinet.Blocks] == [620, 18, 38, 564, 564, 564]
    with refused(doc, "Shelf cannot stretch", "locked"):
        ortho.set_length(doc.Bottom, "X", 700, stretch=[doc.Shelf])


def test_a_conflict_names_the_fewest_links_and_locks(doc, base, wall):
    far = ortho.add_block(doc.Part1, "Far", on=ortho.four_corner(wall, "ZMax"), z=5)
    ortho.lock(far, "Y")
    ortho.lock(wall, "Y")
    with refused(doc, "Wall on Base", "lock on the Y length of Wall") as caught:
        ortho.set_length(base, "Y", 60)
    assert set(caught.value.culprits) == {wall, ortho.links(base)[0]}
    assert "Far" not in str(caught.value)
    ortho.lock(wall, "Y", locked=False)
    far.YLocked = False
    base.YLen = 60
    assert far.YLen.Value == 60


def test_an_edit_that_takes_another_length_to_zero_is_refused(doc):
    example("cabinet")
    with refused(doc, "Bottom", "above zero", "Left"):
        ortho.set_length(doc.Bottom, "X", 36)


@pytest.mark.parametrize("value", [0, -5, float("nan")])
def test_a_bad_length_goes_back_in_the_property_editor(doc, base, wall, console, value):
    before = state(doc), doc.UndoCount
    base.XLen = value
    assert (state(doc), doc.UndoCount) == before
    assert "Base" in console()


def test_an_edit_and_its_reverse_restore_the_numbers_when_the_longest_changes(doc, part):
    bar = ortho.add_block(part, "Bar", x=(0, 100), y=(0, 10), z=(0, 10))
    long = ortho.add_block(part, "Long", on=ortho.two_corner(bar, "ZMax", "XMin"), x=60, z=5)
    on = [ortho.four_corner(long, "XMax"), ortho.offset(bar, "XMax", "XMax", 0)]
    ortho.add_block(part, "Short", on=on)
    before = boxes(doc)
    bar.XLen = 70.1
    assert long.XLen.Value == 30.1
    bar.XLen = 100
    assert boxes(doc) == before


def test_typing_a_number_key_by_key_gives_the_same_as_setting_it(doc, console):
    example("cabinet")
    doc.openTransaction("Edit")
    for value in (4, 40, 400):
        doc.Bottom.XLen = value
    doc.commitTransaction()
    assert [block.XLen.Value for block in doc.Cabinet.Blocks] == [400, 18, 18, 364, 364, 364]
    assert "above zero" in console()


def test_a_length_link_drives_from_either_end_and_in_a_chain(part, base, wall):
    link = ortho.link_lengths((base, "X"), (wall, "Z"), ratio=0.5, offset=5)
    ortho.link_lengths((wall, "Z"), (wall, "X"), ratio=0.2)
    assert (wall.ZLen.Value, wall.XLen.Value) == (45, 9)
    wall.XLen = 11
    assert (base.XLen.Value, wall.ZLen.Value) == (100, 55)
    link.Offset = 10
    ortho.set_length_link(link, ratio=0.25)
    assert (base.XLen.Value, wall.ZLen.Value, wall.XLen.Value) == (100, 35, 7)


def test_a_loop_of_length_links_must_agree(doc, base, wall):
    ortho.link_lengths((base, "X"), (wall, "Z"), ratio=0.5)
    ortho.link_lengths((wall, "Z"), (wall, "X"), ratio=0.25)
    with refused(doc, "cannot follow", "Wall Z follows Base X"):
        ortho.link_lengths((wall, "X"), (base, "X"), ratio=7)
    ortho.link_lengths((wall, "X"), (base, "X"), ratio=8)
    wall.ZLen = 60
    assert (base.XLen.Value, wall.XLen.Value) == (120, 15)


@pytest.mark.parametrize("ratio", [0, float("inf"), "two"])
def test_a_bad_ratio_is_refused(doc, base, wall, ratio):
    with refused(doc, "Wall"):
        ortho.link_lengths((base, "X"), (wall, "Z"), ratio=ratio)


def test_a_link_between_existing_blocks_moves_them_only_if_asked(doc, part, base):
    cap = ortho.add_block(part, "Cap", x=(200, 210), y=(0, 10), z=(0, 5))
    with refused(doc, "Cap", "move=True"):
        ortho.add_link(cap, ortho.two_corner(base, "ZMax", "XMax"))
    ortho.add_link(cap, ortho.two_corner(base, "ZMax", "XMax"), move=True)
    assert (box(base), box(cap)) == (((0, 80), (0, 50), (0, 10)), ((70, 80), (0, 50), (10, 15)))
    with refused(doc, "Cap on Base"):
        ortho.add_link(cap, ortho.shared_plane(base, "ZMin"), move=True)
    with refused(doc, "itself"):
        ortho.add_link(cap, ortho.shared_plane(cap, "ZMin"))


def test_the_linked_block_moves_even_if_it_is_the_earlier(part, base):
    floor = ortho.add_block(part, "Floor", x=(100, 300), y=(0, 100), z=(20, 30))
    ortho.add_link(base, ortho.center_face(floor, "ZMax"), move=True)
    assert box(base) == ((160, 240), (25, 75), (30, 40))


def test_a_links_kind_and_planes_can_change(part, base, wall):
    (link,) = ortho.links(wall)
    link.Flush = ["XMax"]
    assert span(wall, "X") == (70, 80)
    link.Kind = "four_corner"
    assert box(wall) == ((0, 80), (0, 50), (10, 50))
    link.BasePlane = "ZMin"
    assert span(wall, "Z") == (-40, 0)
    assert link.Label == "Wall on Base ZMin, four corner"
    ortho.set_link(link, ortho.offset(base, "ZMax", "ZMin", 5))
    link.Distance = 7
    assert span(wall, "Z") == (17, 57)


def test_a_block_moves_to_another_base_with_what_rests_on_it(part, base, wall):
    boss = ortho.add_block(part, "Boss", on=ortho.center_face(base, "ZMax"), x=6, y=6, z=6)
    tip = ortho.add_block(part, "Tip", on=ortho.center_face(boss, "ZMax"), x=2, y=2, z=2)
    (link,) = ortho.move_block(boss, ortho.center_face(wall, "XMax"))
    assert (box(boss), box(tip)) == (((10, 16), (22, 28), (27, 33)), ((12, 14), (24, 26), (33, 35)))
    assert link in ortho.links(boss)
    assert len(ortho.links(part)) == 3


@pytest.mark.parametrize("remove", [ortho.remove, lambda obj: obj.Document.removeObject(obj.Name)])
def test_deleting_a_block_takes_its_links_and_leaves_the_rest_in_place(
    doc, part, base, wall, remove
):
    cap = ortho.add_block(part, "Cap", on=ortho.four_corner(wall, "ZMax"), z=5)
    ortho.link_lengths((wall, "X"), (base, "Z"))
    remove(wall)
    assert (ortho.blocks(part), ortho.links(part), len(doc.Objects)) == ([base, cap], [], 4)
    base.ZLen = 20
    assert box(cap) == ((0, 10), (0, 50), (50, 55))
    assert volume(part) == 80_000 + 2500


def test_deleting_a_link_frees_the_block(part, base, wall):
    assert ortho.free_axes(wall) == ()
    ortho.remove(ortho.links(wall)[0])
    ortho.add_link(wall, ortho.shared_plane(base, "ZMax"))
    assert ortho.free_axes(wall) == ("X", "Y")
    base.YLen = 70
    assert span(wall, "Y") == (0, 50)


def test_deleting_a_component_takes_all_that_is_in_it(doc, part, wall):
    ortho.remove(part)
    assert doc.Objects == []
    doc.undo()
    doc.Base.YLen = 60
    assert volume(doc.Part1) == 72_000


def test_order_suppression_and_nature(part, base):
    pocket = ortho.add_block(
        part, "Pocket", on=ortho.center_face(base, "ZMax"), cut=True, x=20, y=20, z=5
    )
    island = ortho.add_block(part, "Island", on=ortho.center_face(pocket, "ZMin"), x=10, y=10, z=5)
    ortho.reorder(island, 1)
    assert volume(part) == 40_000 - 2000
    ortho.reorder(island, -1)
    ortho.suppress(island)
    base.ZLen = 20
    assert (span(island, "Z"), volume(part)) == ((15, 20), 80_000 - 2000)
    ortho.remove(island)
    pocket.Cut = False
    assert (span(pocket, "Z"), volume(part)) == ((20, 25), 80_000 + 2000)


def test_measures_and_face_owners(doc, part, base, wall):
    measures = ortho.measure(part, density=2700)
    assert (measures.volume, measures.mass) == pytest.approx((60_000, 0.162))
    assert measures.size == pytest.approx((80, 50, 50))
    (shared,) = [f"Face{n}" for n, face in enumerate(part.Shape.Faces, 1) if face.BoundBox.XMax < 1]
    assert ortho.face_owner(part, shared) == (base, "XMin")
    assert ortho.face_owner(part, shared, (0, 20, 30)) == (wall, "XMin")
    with refused(doc, "no face"):
        ortho.face_owner(part, "Face99")


def test_a_preview_of_a_link_tells_what_would_move_and_changes_nothing(part, base, wall):
    (link,), far = ortho.links(wall), ortho.two_corner(base, "ZMax", "XMax")
    (change,) = ortho.preview_link(wall, far, instead_of=link).changes
    assert change == ortho.Change(wall, "X", (0, 10), (70, 80))
    (change,) = ortho.preview_link(wall, far).changes
    assert change == ortho.Change(wall, "X", (0, 10), (0, 80))
    assert (wall.XMax.Value, ortho.links(wall)) == (10, [link])
    with pytest.raises(ortho.OrthoError, match="cannot be linked to itself"):
        ortho.preview_link(base, far)


def test_the_owner_of_a_face_is_asked_at_a_point(doc, part, base):
    doc.recompute()
    with pytest.raises(ortho.OrthoError, match="is not a point"):
        ortho.face_owner(part, "Face1", "here")
