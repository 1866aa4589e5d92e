"""The machined examples, each built from nothing with mouse and keys, and its clicks counted."""

from math import cos, radians, sin

import FreeCAD
import pytest

import freecad_ortho as ortho

import driver
from helpers import example, settle


@pytest.fixture
def user():
    return driver.User()


def round_z(radius, degrees, z):
    return radius * cos(radians(degrees)), radius * sin(radians(degrees)), z


def round_x(x, radius, degrees):
    """From the front, upwards."""
    return x, -radius * cos(radians(degrees)), radius * sin(radians(degrees))


def expect_same_as(name, part):
    settle(part.Document)
    driver.picture(f"built_{name}")
    assert ortho.check(part) == []
    FreeCAD.newDocument()
    built, scripted = part.Shape, example(name).Shape
    assert built.isValid() and len(built.Faces) == len(scripted.Faces)
    assert built.Volume == pytest.approx(scripted.Volume, rel=1e-7)
    assert not built.cut(scripted).Solids and not scripted.cut(built).Solids


def test_the_motor_mount_takes_at_most_40_clicks(user):
    user.run("Ortho_AddBox")
    user.enter(XLen=55, YLen=50, ZLen=5)
    user.pick((5, 25, 5))
    user.run("Ortho_AddBox")
    user.enter(XLen=5, ZLen=50)

    user.pick((5, 25, 30))
    user.run("Ortho_Hole")
    user.enter(diameter=22.5)
    user.pick((5, 41, 45))
    user.run("Ortho_Hole")
    user.choose("purpose", "Clearance")
    user.pick((2.5, 33, 22.09))
    user.enter(thread="M3", YInset=15.5, ZInset=15.5)
    user.pick((4, 41.7, 44.3))
    user.run("Ortho_Pattern")
    user.enter()

    user.pick((34, 10, 5))
    user.run("Ortho_AddSlot")
    user.enter(XLen=22, YLen=5.5, XInset=21, YInset=10)
    user.pick((34, 12.75, 3))
    user.run("Ortho_Pattern")
    user.choose("kind", "Mirror")
    user.enter()

    user.run("Ortho_Fillet")
    user.pick((5, 25, 5))
    user.enter(radius=4)
    user.run("Ortho_Fillet")
    user.pick((55, 0, 2.5), (55, 50, 2.5), (2.5, 0, 55), (2.5, 50, 55))
    user.enter(radius=6)

    expect_same_as("motor_mount", user.part)
    assert user.clicks <= 40


def test_the_bearing_housing(user):
    user.run("Ortho_AddCylinder")
    user.enter(diameter=110, ZLen=12)
    user.pick((0, 0, 12))
    user.run("Ortho_AddCylinder")
    user.enter(diameter=64, ZLen=16)

    user.pick((0, 0, 28))
    user.run("Ortho_Hole")
    user.enter(diameter=40)
    user.pick(round_z(26, -45, 28))
    user.run("Ortho_Hole")
    user.click("center_face")
    user.choose("reach", "Blind")
    user.enter(diameter=47, depth=20, point=0)
    user.pick(round_z(23.5, 135, 14))
    user.run("Ortho_Groove")
    user.enter(distance=14)

    user.pick((45, 0, 12))
    user.run("Ortho_Hole")
    user.choose("purpose", "Clearance")
    user.choose("recess", "Counterbore")
    user.enter(XInset=45)
    user.pick((45 - 3.89, 3.89, 9))
    user.run("Ortho_Pattern")
    user.enter(polar_count=6)

    user.run("Ortho_Fillet")
    user.pick(round_z(32, -45, 12))
    user.enter(radius=3)
    user.run("Ortho_Chamfer")
    user.pick(round_z(28, -45, 28), round_z(55, -30, 12))
    user.enter(size=1)

    expect_same_as("housing", user.part)
    assert user.clicks <= 25


def test_the_stepped_shaft(user):
    user.run("Ortho_AddCylinder")
    user.choose("axis", "X")
    user.enter(diameter=25, XLen=18)
    user.pick((18, 0, 0))
    user.run("Ortho_AddCylinder")
    user.enter(diameter=32, XLen=40)
    user.pick((58, 0, 0))
    user.run("Ortho_AddCylinder")
    user.enter(diameter=20, XLen=46)

    user.pick(round_x(75, 10, 70))
    user.run("Ortho_Keyway")
    user.enter(distance=6, length=28)
    user.pick(round_x(99, 10, 30))
    user.run("Ortho_Groove")
    user.enter(distance=4)
    user.pick((104, 0, 0))
    user.run("Ortho_Hole")
    user.choose("purpose", "Tapped")
    user.choose("reach", "Blind")
    user.enter(thread_depth=12)

    user.run("Ortho_Fillet")
    user.pick(round_x(58, 10, 30))
    # The other shoulder faces away.
    user.orbit(400)
    user.pick(round_x(18, 12.5, 30))
    user.enter(radius=0.8)
    user.run("Ortho_Chamfer")
    user.pick(round_x(0, 12.5, 30), round_x(104, 10, 30))
    user.enter(size=1)

    expect_same_as("shaft", user.part)
    assert user.clicks <= 26


def test_the_manifold(user):
    user.run("Ortho_AddBox")
    user.enter(XLen=110, YLen=40, ZLen=32)

    user.pick((110, 20, 16))
    user.run("Ortho_Hole")
    user.choose("reach", "Blind")
    user.enter(diameter=8, depth=98)
    user.pick((18, 0, 25))
    user.run("Ortho_Hole")
    user.enter(diameter=3, XInset=18, ZInset=6.7, depth=21, tilt=-25)

    user.pick((110, 27, 16))
    user.run("Ortho_Hole")
    user.click("center_face")
    user.choose("purpose", "Tapped")
    user.choose("recess", "Spotface")
    user.enter(thread="G1/4", thread_depth=12, depth=15, recess_diameter=21, recess_depth=1)
    user.pick((80, 19, 32))
    user.run("Ortho_Hole")
    user.type(thread="G1/8", XInset=30, YInset=20, thread_depth=8, depth=16)
    user.enter(recess_diameter=16, recess_depth=1)
    user.pick((80 - 3.11, 20 + 3.11, 28))
    user.run("Ortho_Pattern")
    user.enter(count=3, pitch=-25)

    user.pick((7, 7, 32))
    user.run("Ortho_Hole")
    user.choose("purpose", "Clearance")
    user.choose("recess", "None")
    user.enter(thread="M5", XInset=7, YInset=7)
    user.pick((7 - 1.94, 7 + 1.94, 30))
    user.run("Ortho_Pattern")
    user.choose("kind", "Grid")
    user.choose("spacing", "Between planes, with margins")
    user.enter()

    expect_same_as("manifold", user.part)
    assert user.clicks <= 30
