import csv
import random
from math import pi

import pytest

import freecad_ortho as ortho

from helpers import example, refused, volume


def cut(part, name, shape="box", **values):
    return ortho.add_block(part, name, shape, cut=True, **values)


def consistent_view(part):
    """The view, checked cell by cell and by plain Booleans."""
    view = ortho.machining_view(part)
    assert ortho.cells(part, view).consistent()
    made = view.stock.shape
    for feature in view.features:
        made = made.cut(feature.shape)
    assert made.Volume == pytest.approx(part.Shape.Volume, rel=1e-6)
    return view


def sizes(feature):
    return {size.name: size.value for size in feature.sizes}


def plan(view):
    return {setup.direction: [each.label for each in setup.features] for setup in view.setups}


def read(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def ribs(part, base, wall):
    """Figure 6 of Bidarra, de Kraker and Bronsvoort: two ribs, which a machinist sees as a slot."""
    return ortho.add_block(part, "Rib", on=ortho.two_corner(base, "ZMax", "XMax"), x=10, z=40)


def owners(model):
    def names(cell, view):
        return [repr(owner).strip("<>") for owner in cell.owners(view)]

    return sorted((names(cell, "design"), names(cell, "machining")) for cell in model.cells)


def test_figure_6_two_views_own_the_same_cells(part, ribs):
    view = consistent_view(part)
    assert view.stock.box == ((0, 80), (0, 50), (0, 50))
    assert owners(ortho.cells(part, view)) == [
        ([], ["Stock", "Through slot"]),
        (["Base"], ["Stock"]),
        (["Rib"], ["Stock"]),
        (["Wall"], ["Stock"]),
    ]
    (slot,) = view.features
    assert sizes(slot) == {"length": 60, "width": 50, "depth": 40}
    assert (slot.approaches, plan(view)) == (("+Z", "+Y", "-Y"), {"+Z": ["Through slot"]})


def test_figure_7_a_new_hole_makes_the_old_view_inconsistent(part, ribs):
    old = ortho.machining_view(part)
    hole = cut(part, "Hole", "cylinder", x=(35, 45), y=(20, 30), z=(0, 10))
    model = ortho.cells(part, old)
    (cell,) = model.inconsistent_cells()
    assert not model.consistent() and cell.shape.Volume == pytest.approx(250 * pi)
    assert (cell.nature("design"), cell.nature("machining")) == ("subtractive", "additive")
    assert [each.block for each in consistent_view(part).features] == [None, hole]


def test_the_view_follows_edits(part, base, wall):
    base.XLen = 100
    (step,) = consistent_view(part).features
    assert (step.feature_class, step.box) == ("through_step", ((10, 100), (0, 50), (10, 50)))


def test_bosses_are_islands_and_a_low_one_is_faced(part, base):
    ortho.add_block(part, "Tall", "cylinder", x=(10, 30), y=(15, 35), z=(10, 30))
    ortho.add_block(part, "Low", x=(50, 60), y=(15, 35), z=(10, 15))
    view = consistent_view(part)
    assert [(each.islands, sizes(each)["depth"]) for each in view.features] == [(2, 20), (0, 15)]
    assert list(plan(view)) == ["+Z"] and not view.unreachable


@pytest.mark.parametrize("name", ["bracket", "enclosure", "cabinet"])
def test_the_examples_have_consistent_views(doc, name):
    view = consistent_view(example(name))
    assert view.features and not view.unreachable
    assert "remainder" not in [each.feature_class for each in view.features]


@pytest.mark.parametrize("seed", range(6))
def test_any_mix_of_adding_and_cutting_has_a_consistent_view(part, base, seed):
    rng = random.Random(seed)
    for number in range(4):
        x, y, z = ((at := rng.randrange(0, n), at + rng.randrange(6, 20)) for n in (60, 40, 10))
        shape = rng.choice(["box", "box", "wedge", "cylinder"])
        y = (y[0], y[0] + x[1] - x[0]) if shape == "cylinder" else y
        ortho.add_block(part, f"B{number}", shape, cut=rng.random() < 0.5, x=x, y=y, z=z)
    consistent_view(part)


def test_features_are_grouped_into_few_setups(part, base, wall):
    cut(part, "Under", x=(30, 40), y=(20, 30), z=(0, 3))
    cut(part, "Through", "cylinder", x=(60, 66), y=(20, 26), z=(0, 10))
    cut(part, "Shadowed", "cylinder", x=(20, 26), y=(5, 11), z=(0, 10))
    ortho.add_block(part, "Roof", x=(10, 30), y=(0, 50), z=(45, 50))
    cut(part, "Void", x=(2, 6), y=(20, 30), z=(20, 30))
    view = consistent_view(part)
    approaches = {each.label: each.approaches for each in view.features if each.block}
    assert approaches == {
        "Under": ("-Z",),
        "Through": ("+Z", "-Z"),
        "Shadowed": ("-Z",),
        "Void": (),
    }
    assert plan(view)["-Z"] == ["Under", "Through", "Shadowed"] and len(view.setups) == 2
    assert [each.label for each in view.unreachable] == ["Void"]


def test_templates_keep_their_sizes_and_are_reached_from_their_mouths(part, base):
    cut(part, "Bolt", "counterbored_hole", x={"mid": 20}, y={"mid": 10}, z=(0, 10))
    cut(part, "Thread", "tapped_hole", x={"mid": 40}, y={"mid": 10}, z=(0, 10))
    cut(part, "Tee", "t_slot", x=(0, 80), y=(25, 45), z=(2, 10))
    bolt, thread, tee = consistent_view(part).features
    assert (bolt.approaches, tee.approaches, thread.note) == (("+Z",), ("+X", "-X"), "M6")
    assert sizes(bolt) == {
        "diameter": 6.6,
        "depth": 10,
        "counterbore diameter": 11,
        "shoulder depth": 6.4,
    }
    assert (sizes(tee)["neck width"], sizes(tee)["roof depth"]) == (8, 4)


def test_a_restriction_becomes_the_cuts_around_it(part, base):
    keep = ortho.add_block(part, "Keep", x=(0, 50), y=(0, 50), z=(0, 10))
    ortho.restrict(keep)
    assert ortho.classify(keep) == "restriction" and ortho.check(part) == []
    view = consistent_view(part)
    assert (view.stock.box[0], view.features) == ((0, 50), ())


def test_tolerances_come_from_the_scheme(part, base):
    slot = cut(part, "Slot", x=(30, 50), y=(0, 50), z=(6, 10))
    hole = cut(part, "Hole", "cylinder", x=(5, 25), y=(15, 35), z=(0, 10))

    def tolerances():
        features = ortho.machining_view(part).features
        return {(f.label, size.name): size.tolerance for f in features for size in f.sizes}

    assert tolerances()["Slot", "width"] == "±0.2"
    scheme = ortho.make_scheme(part)
    # Each wall is 30 or 50 from the datum: 0.2 + 0.3 by ISO 2768-m.
    assert tolerances()["Slot", "width"] == "±0.5"
    ortho.specify(scheme, (slot, "XMin"), (slot, "XMax"), upper=0.1, lower=-0.05)
    (diameter,) = (each for each in ortho.dimensions(scheme, "size") if each.source[0] == hole)
    ortho.specify(scheme, diameter, fit="H7")
    assert tolerances()["Slot", "width"] == "+0.10/-0.05"
    assert tolerances()["Hole", "diameter"] == "H7 +0.021/0"


def test_the_table_is_written_with_labels_as_text(part, base, wall, tmp_path):
    cut(part, "=1+1", "cylinder", x=(36, 44), y=(21, 29), z=(0, 4))
    ortho.export_machining(part, tmp_path / "plan.csv")
    stock, hole, step = read(tmp_path / "plan.csv")
    assert [stock[key] for key in ("Set-up", "Length", "Width", "Depth")] == ["", "80", "50", "50"]
    assert (step["Set-up"], step["Class"]) == ("2", "Through step")
    assert {key: value for key, value in hole.items() if value} == {
        "Set-up": "1",
        "From": "Z-",
        "Feature": "'=1+1",
        "Class": "Blind hole",
        "Diameter": "8",
        "Diameter upper": "0.2",
        "Diameter lower": "-0.2",
        "Depth": "4",
        "Depth upper": "0.1",
        "Depth lower": "-0.1",
        "X centre": "40",
        "Y centre": "25",
        "Z centre": "2",
        "Approaches": "Z-",
    }


def test_the_cabinets_cut_list(doc, tmp_path):
    part = example("cabinet")
    cut(part, "Cable", "cylinder", axis="Y", x=(100, 140), y=(294, 300), z=(100, 140))
    rows = ortho.cut_list(part)
    assert [(row.count, row.length, row.width, row.thickness) for row in rows] == [
        (2, 764, 300, 18),
        (1, 600, 300, 18),
        (1, 564, 300, 18),
        (1, 564, 294, 18),
        (1, 746, 564, 6),
    ]
    boards = sum(row.count * row.length * row.width * row.thickness for row in rows)
    assert volume(part) == boards - 400 * pi * 6
    ortho.export_cut_list([part], tmp_path / "cuts.csv")
    first, *_, last = read(tmp_path / "cuts.csv")
    assert (first["Panels"], last["Cuts"], last["Thickness"]) == ("Left, Right", "Cable", "6")


def test_refusals(doc, part, tmp_path):
    doc.recompute()
    with refused(doc, "no solid"):
        ortho.machining_view(part)
    ortho.add_block(part, "Base", x=(0, 80), y=(0, 50), z=(0, 10))
    scheme = ortho.make_scheme(ortho.make_component("Other"))
    doc.recompute()
    with refused(doc, "not a scheme of Part1"):
        ortho.machining_view(part, scheme)
    with refused(doc, "cancelled"):
        ortho.machining_view(part, progress=lambda share: False)
    with refused(doc, ".csv"):
        ortho.export_machining(part, tmp_path / "plan.txt")
    with refused(doc, "a component"):
        ortho.cut_list([scheme])
