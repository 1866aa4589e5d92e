"""The edit rule on random components, checked against equations that share no code with Ortho."""

import random
from contextlib import suppress
from unittest.mock import patch

import FreeCAD
import pytest

import freecad_ortho as ortho

from helpers import boxes, reopened, settle, state
from linked_parts import (
    Equations,
    add_random_block,
    by_plain_booleans,
    can_be_met,
    can_hold,
    close_a_cycle,
    random_components,
    random_length,
    random_match,
    random_size,
    spread_axes,
)

SEEDS = range(20)


def value(block, prop):
    return getattr(block, prop).Value


def check_refusal(error, equations, asked):
    own = [row for row in equations.rows if row[2] in error.culprits]
    if "In conflict" in str(error):
        assert not can_hold(own + asked)
        assert all(culprit.Label in str(error) for culprit in error.culprits)
    else:
        assert "above zero" in str(error)
        assert can_hold(equations.rows + asked)
        assert not can_be_met(equations, asked)


def check_nothing_changed_needlessly(equations, asked, stays, before, held):
    changed = [key for key, row in stays.items() if equations.broken([row])]
    unchanged = [row for key, row in stays.items() if key not in changed]
    for key in changed:
        assert not can_hold([*equations.rows, *asked, *unchanged, stays[key]])
    for block, axis in equations.lengths:
        tied = equations.tied_to(block, axis)
        if block == min(tied, key=lambda each: each.Number) and held not in [
            (b, axis) for b in tied
        ]:
            low, high = before[block.Name]["XYZ".index(axis)]
            if getattr(block, "Round", False) and block.Axis != axis:
                assert value(block, f"{axis}Mid") == pytest.approx((low + high) / 2, abs=1e-9)
            else:
                assert value(block, f"{axis}Min") == low


@pytest.mark.parametrize("seed", SEEDS)
def test_random_length_edits_keep_the_edit_rule(doc, seed):
    rng = random.Random(seed)
    parts = random_components(rng)
    for _ in range(10):
        (block, axis), hold = random_length(rng, parts), rng.choice([None, "Min", "Mid", "Max"])
        old = value(block, f"{axis}Len")
        new = rng.choice([random_size(rng), old + 1.7, old * 0.9])
        equations, before, everything = Equations(doc), boxes(doc), state(doc)
        stays = {key: equations.staying(*key) for key in equations.lengths}
        asked = [(equations.length(block, axis), new, block)]
        if hold:
            asked.append((equations.plane(block, axis + hold), value(block, axis + hold), block))
        try:
            preview = ortho.preview_length(block, axis, new, hold)
        except ortho.ConflictError as error:
            check_refusal(error, equations, asked)
            with pytest.raises(ortho.ConflictError):
                ortho.set_length(block, axis, new, hold)
            assert state(doc) == everything
            continue
        assert ortho.set_length(block, axis, new, hold) == preview
        assert equations.broken(asked) == []
        moved = {name for name, box in boxes(doc).items() if box != before[name]}
        assert moved == {change.block.Name for change in preview.changes}
        check_nothing_changed_needlessly(equations, asked, stays, before, hold and (block, axis))
        if rng.random() < 0.6:
            ortho.set_length(block, axis, old, hold)
            for name, box in boxes(doc).items():
                assert sum(box, ()) == pytest.approx(sum(before[name], ()), abs=1e-11, rel=0)


def add_random_pattern(rng, part):
    """Of a block, or of a whole pattern. Then a new block rests on a copy, and closes a cycle."""
    doc, axis, blocks = part.Document, rng.choice("XYZ"), ortho.blocks(part)
    earlier = [each for each in doc.findObjects() if getattr(each, "Originals", [0])[0] in blocks]
    chosen = rng.choice(earlier) if earlier and rng.random() < 0.6 else rng.choice(blocks[1:])
    stock = ortho.add_block(part, "Stock", x=(-90, 200), y=(-90, 200), z=(-90, 200))
    ends = [(stock, axis + side) for side in ("Min", "Max")][:: rng.choice((1, -1))]
    other = "XYZ".replace(axis, "")[0]
    made = rng.choice(
        [
            lambda: ortho.mirror_pattern(chosen, (rng.choice(blocks), axis + "Mid")),
            lambda: ortho.linear_pattern(chosen, axis, 2, random_size(rng)),
            lambda: ortho.linear_pattern(chosen, axis, rng.choice((1, 3)), between=ends),
            lambda: ortho.linear_pattern(chosen, axis, 3, between=ends, margin=12),
            lambda: ortho.grid_pattern(chosen, axis + other, 2, (None, 40), between=(ends, None)),
        ]
    )()
    copy = ortho.pattern_blocks(made)[-1]
    on = [ortho.offset(copy, axis + "Max", axis + "Min", 0)]
    gap = value(stock, axis + "Max") - value(copy, axis + "Max")
    on.append(ortho.offset(stock, axis + "Max", axis + "Max", max(0, 20 - gap)))
    ortho.add_block(part, "Bridge", on=on, **{a: (0, 9) for a in "xyz" if a != axis.lower()})


@pytest.mark.parametrize("seed", SEEDS)
def test_random_edits_go_through_nested_patterns_both_ways(doc, seed):
    rng, done = random.Random(seed), 0
    parts = random_components(rng)
    for _ in range(3):
        with suppress(ortho.OrthoError):
            add_random_pattern(rng, parts[0])
    for _ in range(12):
        (block, axis), hold = random_length(rng, parts[:1]), rng.choice([None, "Min", "Max"])
        old, before = value(block, f"{axis}Len"), boxes(doc)
        new = rng.choice([random_size(rng), old + 1.7, old * 0.9, old + 70])
        equations = Equations(doc, spread_axes(doc), with_patterns=True)
        asked = [(equations.length(block, axis), new, block)]
        if hold:
            asked.append((equations.plane(block, axis + hold), value(block, axis + hold), block))
        try:
            preview = ortho.preview_length(block, axis, new, hold)
        except ortho.ConflictError:
            assert not can_be_met(equations, asked)
            continue
        # An edit may leave a row no room, which is only warned of. Its reverse mends that.
        with patch.object(FreeCAD.Console, "PrintWarning") as warned:
            ortho.set_length(block, axis, new, hold)
            assert warned.called or equations.broken(asked) == []
            moved = {name for name, box in boxes(doc).items() if box != before[name]}
            assert moved == {change.block.Name for change in preview.changes}
            ortho.set_length(block, axis, old, hold)
        for name, box in boxes(doc).items():
            assert sum(box, ()) == pytest.approx(sum(before[name], ()), abs=1e-9, rel=0)
        done += 1
    assert done


def act(rng, doc, part):
    """One random action of a user's."""
    block, axis = random_length(rng, [part])
    other, links = rng.choice(ortho.blocks(part)), ortho.links(part)
    plane = axis + rng.choice(["Min", "Mid", "Max"])
    actions = [
        lambda: ortho.set_length(block, axis, random_size(rng)),
        lambda: ortho.set_length(block, axis, random_size(rng), stretch=[other]),
        lambda: ortho.move_plane((block, plane), value(block, plane) + rng.randint(-9, 9)),
        lambda: ortho.lock(block, axis, rng.random() < 0.5),
        lambda: ortho.set_cut(block, not block.Cut),
        lambda: ortho.suppress(block, not block.Suppressed),
        lambda: ortho.reorder(block, rng.randrange(len(ortho.blocks(part)))),
        lambda: ortho.move_block(block, random_match(rng, other)),
        lambda: ortho.add_link(block, random_match(rng, other), move=True),
        lambda: ortho.link_lengths((block, axis), (other, rng.choice("XYZ")), rng.choice([1, 2])),
        lambda: links and ortho.set_link(rng.choice(links), random_match(rng, other)),
        lambda: links and ortho.remove(rng.choice(links)),
        lambda: len(ortho.blocks(part)) > 2 and ortho.remove(block),
        lambda: add_random_block(rng, part),
        lambda: close_a_cycle(rng, part),
        doc.undo,
        doc.undo,
        doc.redo,
    ]
    rng.choice(actions)()


@pytest.mark.parametrize("seed", SEEDS)
def test_links_hold_through_random_actions_and_the_solid_is_that_of_booleans(doc, tmp_path, seed):
    rng = random.Random(seed)
    names = [part.Name for part in random_components(rng)]
    doc.clearUndos()
    for step in range(30):
        before = state(doc)
        try:
            act(rng, doc, doc.getObject(rng.choice(names)))
        except ortho.OrthoError:
            assert state(doc) == before
        assert Equations(doc).broken() == []
        if step == 20:
            doc = reopened(doc, tmp_path)
    # Links make cylinders touch other blocks along a line, and there Booleans are no oracle.
    for block in Equations(doc).blocks:
        ortho.set_shape(block, "box")
    settle(doc)
    for part in map(doc.getObject, names):
        expected = by_plain_booleans(part)
        assert part.Shape.isNull() == (expected is None)
        if expected is not None:
            assert part.Shape.Volume == pytest.approx(expected.Volume, rel=1e-7)
            assert part.Shape.Area == pytest.approx(expected.Area, rel=1e-7)
