"""Where the keys go."""

import time

import FreeCADGui

import driver


def test_a_panel_opened_straight_after_a_selection_keeps_the_focus(base):
    FreeCADGui.Selection.addSelection(base)
    FreeCADGui.runCommand("Ortho_EditLength")
    driver.pump()
    field, until = driver.widget("XLen"), time.monotonic() + 0.6
    while time.monotonic() < until:
        assert field.hasFocus()
        driver.pump()


def test_a_panel_that_is_hidden_for_a_moment_takes_the_focus_back(part, base):
    driver.pick(part, (40, 25, 10))
    driver.run("Ortho_Hole")
    field = driver.widget("diameter")
    driver.panel().form.hide()
    driver.pump()
    assert not field.hasFocus()
    driver.panel().form.show()
    driver.pump()
    assert field.hasFocus()
