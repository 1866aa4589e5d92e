"""A short random run, and the smallest cases of what long ones have found."""

from contextlib import nullcontext

import pytest

import freecad_ortho as ortho
from freecad_ortho.document import caches

from helpers import boxes, refused, settle, sheet, volume
from soak import Run


def quick_run(*arguments):
    """Without the features that send most builds through the kernel's Booleans."""
    run, slow = Run(*arguments), ("faces", "features", "round_features")
    run.operations = [f for f in run.operations if f.__module__.rpartition(".")[2] not in slow]
    return run


def test_random_operations_with_every_feature_leave_every_rule_holding(tmp_path):
    run = Run(1, tmp_path)
    run.go(60)
    assert run.done["add_hole"] and run.done["chamfer"] and run.done["polar_pattern"]


@pytest.mark.parametrize("seed", [0, 1, 3])
def test_random_operations_leave_every_rule_holding(seed, tmp_path):
    run = quick_run(seed, tmp_path)
    run.go(80)
    assert run.done.total() > 40
    assert run.points > 0


@pytest.fixture
def pocket(part, base):
    on = ortho.center_face(base, "ZMax")
    return ortho.add_block(part, "Pocket", cut=True, on=on, x=10, y=10, z=4)


@pytest.mark.parametrize(
    ("edit", "after"),
    [
        (ortho.restrict, 400),
        (lambda b: ortho.set_extent(b, "-Z", (b.Document.Base, "ZMax"), "through_all"), 39_000),
    ],
)
def test_undo_of_an_edit_that_added_a_property_gives_the_old_solid(doc, part, pocket, edit, after):
    settle(doc)
    edit(pocket)
    assert volume(part) == after
    doc.undo()
    assert volume(part) == 39_600
    doc.redo()
    assert volume(part) == after


@pytest.mark.parametrize("back", ["undo", "abortTransaction"])
def test_taking_back_a_new_link_property_leaves_its_target_unused(doc, base, pocket, back):
    rider = doc.addObject("Part::Vertex", "Rider")
    settle(doc)
    users = set(base.InList)
    doc.openTransaction("Refer")
    ortho.set_extent(pocket, "-Z", (base, "ZMax"), length=4)
    ortho.attach(rider, (base, "ZMax"))
    if back == "undo":
        doc.commitTransaction()
        doc.undo()
        doc.redo()
        assert (pocket.ExtentStartBlock, rider.RidesOn) == (base, [base] * 3)
        assert set(base.InList) == users | {pocket, rider}
    getattr(doc, back)()
    assert set(base.InList) == users


def test_a_rider_leaves_nothing_on_a_block_that_was_made_in_the_same_step(doc, part, base):
    rider = doc.addObject("Part::Vertex", "Rider")
    doc.openTransaction("Add")
    boss = ortho.add_block(part, "Boss", on=ortho.center_face(base, "ZMax"), x=5, y=5, z=5)
    ortho.attach(rider, (boss, "ZMax"))
    doc.commitTransaction()
    doc.undo()
    doc.redo()
    ortho.detach(rider)
    assert rider not in boss.InList


def test_a_block_cannot_go_before_one_that_its_extent_refers_to(doc, base, pocket):
    ortho.set_extent(pocket, "-Z", (base, "ZMax"), "through_all")
    for block, index in ((pocket, 0), (base, -1)):
        with refused(doc, "Pocket must stay after Base"):
            ortho.reorder(block, index)


def test_a_block_made_with_an_expression_leaves_nothing_dangling(doc, part, base):
    cells = sheet(doc, height=5)
    doc.openTransaction("Add")
    boss = ortho.add_block(part, "Boss", on=ortho.center_face(base, "ZMax"), x=5, y=5, z=5)
    boss.setExpression("ZLen", "Sheet.height")
    doc.commitTransaction()
    doc.undo()
    doc.redo()
    assert (cells.InList, boss.ExpressionEngine) == ([boss], [("ZLen", "Sheet.height")])
    ortho.remove(boss)
    assert cells.InList == []


def test_expressions_and_riders_follow_again_after_undo_of_their_deletion(doc, part, pocket):
    cells, rider = sheet(doc, depth=4), doc.addObject("Part::Vertex", "Rider")
    pocket.setExpression("ZLen", "Sheet.depth")
    ortho.attach(rider, (pocket, "ZMin"))
    settle(doc)
    for name in ("Rider", "Pocket"):
        doc.openTransaction("Delete")
        doc.removeObject(name)
        doc.commitTransaction()
        doc.undo()
        settle(doc)
    cells.set("depth", "7")
    assert volume(part) == 39_300
    assert rider.Placement.Base.z == -3


def test_undo_of_deleting_a_copy_brings_back_that_copy_and_its_own_copies(doc, part, pocket):
    copy = ortho.pattern_blocks(ortho.linear_pattern(pocket, "X", 2, 20))[1]
    ortho.linear_pattern(copy, "Y", 2, 15)
    assert volume(part) == 38_800
    doc.openTransaction("Delete")
    doc.removeObject(copy.Name)
    doc.commitTransaction()
    assert volume(part) == 39_200
    doc.undo()
    assert volume(part) == 38_800
    assert not copy.Suppressed


def test_a_copy_made_outside_an_undo_step_shares_no_name_or_number(doc, part, base, pocket):
    copy = ortho.pattern_blocks(ortho.linear_pattern(pocket, "X", 2, 20))[1]
    name = copy.Name
    doc.openTransaction("Delete and add")
    doc.removeObject(name)
    ortho.add_block(part, "Boss", on=ortho.center_face(base, "ZMin"), x=5, y=5, z=4)
    doc.commitTransaction()
    assert volume(part) == 39_300
    doc.undo()
    assert (volume(part), copy.Name) == (39_200, name)
    doc.redo()
    assert volume(part) == 39_300
    assert len({block.Number for block in part.Blocks}) == len(part.Blocks) == 4


def test_a_copy_remade_by_a_recompute_leaves_the_old_one_its_name(doc, part, pocket):
    copy = ortho.pattern_blocks(ortho.linear_pattern(pocket, "X", 2, 20))[1]
    name = copy.Name
    doc.openTransaction("Delete")
    doc.removeObject(name)
    doc.commitTransaction()
    settle(doc)
    doc.undo()
    assert (volume(part), copy.Name) == (39_200, name)


def test_a_copy_that_outlasts_its_pattern_lets_go_of_it_until_a_redo(doc, part, base, pocket):
    row = ortho.linear_pattern(pocket, "X", 2, 20)
    doc.openTransaction("Delete")
    doc.removeObject(ortho.pattern_blocks(row)[1].Name)
    doc.commitTransaction()
    settle(doc)
    remade = ortho.pattern_blocks(row)[1]
    for _ in range(3):
        doc.undo()
    assert (remade.Pattern, remade.Original, volume(part)) == (None, None, 40_000)
    for _ in range(3):
        doc.redo()
    assert (remade.Pattern, remade.Original, volume(part)) == (row, pocket, 39_200)
    for _ in range(2):
        doc.undo()
    ortho.set_length(base, "Z", 20)
    assert (remade.Pattern, volume(part)) == (None, 79_600)


def test_a_feature_file_with_a_spare_copy_is_read(doc, part, pocket, tmp_path, console):
    cells = sheet(doc, holes=2)
    ortho.linear_pattern(pocket, "X", 2, 20).setExpression("Count", "Pocket.ZLen / 2 mm")
    pocket.setExpression("ZLen", "Sheet.holes * 2 mm")
    assert volume(part) == 39_200
    cells.set("holes", "1")
    assert volume(part) == 39_800
    assert ortho.blocks(part)[-1].Spare
    ortho.export_features(part, tmp_path / "part.ortho")
    assert volume(ortho.import_features(tmp_path / "part.ortho", doc)[0]) == 39_800
    assert "cannot keep these" in console()


def test_a_lower_count_takes_the_pattern_of_a_lost_copy_with_it(doc, part, pocket):
    row = ortho.linear_pattern(pocket, "X", 2, 20)
    ortho.linear_pattern(ortho.pattern_blocks(row)[1], "Y", 2, 15)
    ortho.set_pattern(row, count=1)
    assert volume(part) == 39_600
    doc.undo()
    assert volume(part) == 38_800


def test_a_redone_pattern_still_refuses_to_depend_on_its_own_copy(doc, base, pocket):
    mirror = ortho.mirror_pattern(pocket, (base, "XMin"))
    settle(doc)
    for _ in range(4):  # The order in which objects return varies.
        doc.undo()
        doc.redo()
        with refused(doc, "depends on the pattern itself"):
            ortho.set_pattern(mirror, plane=(ortho.pattern_blocks(mirror)[1], "XMax"))
        assert doc.UndoNames[0] == "Pattern"


@pytest.mark.parametrize("how", [{"end": "through_all"}, {"length": 3}])
@pytest.mark.parametrize(("shape", "size"), [("clearance_hole", {}), ("cone", {"x": 8, "y": 8})])
def test_an_extent_across_a_hole_is_refused_for_its_cause(doc, part, base, how, shape, size):
    on = ortho.center_face(base, "ZMax")
    hole = ortho.add_block(part, "Hole", shape, cut=True, on=on, z=5, **size)
    with refused(doc, "its shape decides its X length"):
        ortho.set_extent(hole, "+X", (base, "XMin"), **how)


def test_a_run_is_the_same_without_the_caches(tmp_path):
    logs = [], []
    for log, mode in zip(logs, (nullcontext(), caches.switched_off()), strict=True):
        with mode:
            run = quick_run(6, tmp_path, log.append)
            run.go(40, then=lambda doc, log=log: log.append(boxes(doc)))
    assert logs[0] == logs[1]
    assert len(logs[0]) > 80
