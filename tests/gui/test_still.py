"""A drag in a large component, which is previewed on a still picture of the view."""

import pytest
from FreeCAD import Placement, Rotation, Vector

import freecad_ortho as ortho
from freecad_ortho.gui import drag_snapshot, scene

import driver
from helpers import span, state


@pytest.fixture
def pegs(doc, part, base):
    """Seventy, which follow the base's XMax face."""
    for at in range(70):
        on = [
            ortho.shared_plane(base, "ZMax"),
            ortho.offset(base, "XMax", "XMax", -3 - 7 * (at % 10)),
            ortho.offset(base, "YMin", "YMin", 3 + 6 * (at // 10)),
        ]
        ortho.add_block(part, f"Peg{at}", on=on, x=3, y=3, z=4)
    part.Placement = Placement(Vector(5, 6, 7), Rotation(25, 0, 0))
    doc.recompute()


def shows_handle_at(part, point):
    """The middle of a handle on X is light red."""
    colour = driver.picture("still").toImage().pixelColor(driver.on_screen(part, point))
    return colour.getRgbF()[:3] == pytest.approx((1, 0.35, 0.35), abs=0.02)


@pytest.mark.parametrize("camera", ["Orthographic", "Perspective"])
def test_the_preview_is_where_the_view_would_draw_it(doc, part, base, pegs, camera):
    driver.view().setCameraType(camera)
    driver.look()
    driver.view().getCameraNode().scaleHeight(1.3)
    driver.select(base)
    start = driver.handle("XMax")
    driver.drag(part, start, start + Vector(12.05, 0, 0), release=False)
    assert drag_snapshot.current.isVisible() and driver.on_view(scene.MOVES)
    assert not shows_handle_at(part, start)
    assert shows_handle_at(part, driver.handle("XMax"))
    assert driver.on_view(part.ViewObject.LineColor[:3])
    driver.send("mouseup", 1)
    assert drag_snapshot.current is None and not driver.on_view(scene.MOVES)
    assert (span(base, "X"), span(doc.Peg0, "X")) == ((0, 92), (86, 89))


def test_escape_brings_the_view_back(doc, part, base, pegs):
    driver.look()
    driver.select(base)
    before, start = state(doc), driver.handle("XMax")
    driver.drag(part, start, start + Vector(12, 0, 0), release=False)
    driver.keys("Escape")
    assert drag_snapshot.current is None and shows_handle_at(part, start)
    driver.send("mouseup", 1)
    assert state(doc) == before


def test_a_panel_keeps_its_preview_after_the_drag(part, base, pegs):
    driver.look()
    driver.select(base)
    start = driver.handle("XMax")
    driver.run("Ortho_EditLength")
    driver.drag(part, start, start + Vector(12.05, 0, 0), release=False)
    assert drag_snapshot.current.isVisible() and driver.on_view(scene.MOVES)
    driver.send("mouseup", 1)
    assert drag_snapshot.current is None and driver.on_view(scene.MOVES)
    driver.ok()
    assert span(base, "X") == (0, 92)
