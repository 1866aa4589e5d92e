"""What Ortho remembers of a document never stands in for what the document now holds."""

from types import SimpleNamespace

import FreeCAD
import pytest

import freecad_ortho as ortho
from freecad_ortho.document import events
from freecad_ortho.document import state as document_state
from freecad_ortho.document.state import state_of


def test_another_add_ons_object_is_left_alone(doc, part, base):
    foreign = doc.addObject("App::FeaturePython")
    foreign.Proxy = SimpleNamespace(notes={"its": "own"})
    ortho.set_length(base, "X", 100)
    doc.recompute()
    assert foreign.Proxy.notes == {"its": "own"}
    assert part.Shape.Volume == pytest.approx(100 * 50 * 10)


def test_a_link_to_a_block_does_not_hold_it(doc, part, base, wall):
    doc.recompute()
    shown = doc.addObject("App::Link")
    shown.LinkedObject = wall
    ortho.remove(ortho.links(wall)[0])
    ortho.set_length(wall, "Z", 20, hold="min")
    doc.recompute()
    assert ortho.component_of(wall) == part
    assert part.Shape.Volume == pytest.approx(80 * 50 * 10 + 10 * 50 * 20)


def test_an_expression_added_after_a_recompute_runs_in_order(doc, part, base):
    doc.recompute()
    driver = doc.addObject("Part::Box")
    source = doc.addObject("Part::Box")
    driver.setExpression("Length", f"{source.Name}.Length * 3")
    base.setExpression("XLen", f"{driver.Name}.Length")
    for length in (20, 40):
        source.Length = length
        doc.recompute()
        assert part.Shape.Volume == pytest.approx(3 * length * 50 * 10)


def test_each_document_has_a_state_of_its_own_until_it_closes(doc, part, base):
    doc.recompute()
    kept = dict(state_of(doc).layouts)
    other = FreeCAD.newDocument("Other")
    ortho.make_component("Part", other)
    assert state_of(doc).layouts == kept != {}
    assert other in document_state._states
    FreeCAD.closeDocument(other.Name)
    assert other not in document_state._states


def test_subscribers_hear_in_the_order_of_their_stages(monkeypatch):
    monkeypatch.setitem(events._subscribers, events.Event.RELABELLED, ())
    heard = []
    for stage in reversed(events.Stage):
        events.subscribe(stage, events.Event.RELABELLED)(
            lambda stage=stage: heard.append(stage.name)
        )
    events.emit(events.Event.RELABELLED)
    assert heard == ["CACHES", "COMPAT", "RECOMPUTE", "VIEWS", "STATE"]
