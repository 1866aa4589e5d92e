import os

import freecad_ortho as ortho
from freecad_ortho.gui.qt import QtWidgets
from freecad_ortho.solids import progress

import driver


def test_a_long_build_shows_a_bar_that_fills_and_goes(doc, part, base, monkeypatch):
    for x in range(5, 75, 10):
        ortho.add_block(part, "Hole", "cylinder", cut=True, x=(x, x + 4), y=(9, 13), z=(0, 10))
    seen = []

    def look(share):
        bar = driver.window().findChild(QtWidgets.QProgressBar, "OrthoProgress")
        seen.append(bar.value() if bar.isVisible() else None)
        if share == 0.5:
            driver.APP.primaryScreen().grabWindow(0).save(os.environ["ORTHO_OUT"] + "/progress.png")

    monkeypatch.setattr(progress, "PATIENCE", 0)
    monkeypatch.setattr(progress, "listeners", [*progress.listeners, look])
    doc.recompute()
    *values, end = seen
    assert (values, end) == (sorted(values), None)
    assert values[0] == 0 and 50 in values and values[-1] > 80
