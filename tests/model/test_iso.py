import math
from itertools import pairwise

import pytest

from freecad_ortho.dimensioning import iso286, iso2768
from freecad_ortho.errors import OrthoError

STEPS = [3, 6, 10, 14, 18, 24, 30, 40, 50, 65, 80, 100, 120, 140, 160, 180, 200, 225, 250, 280]
STEPS += [315, 355, 400, 450, 500]


# Micrometres, as public tables of ISO 286-2 give them.
@pytest.mark.parametrize(
    ("code", "size", "upper", "lower"),
    [
        ("H7", 3, 10, 0),
        ("H7", 3.001, 12, 0),
        ("H7", 20, 21, 0),
        ("g6", 20, -7, -20),
        ("s6", 20, 48, 35),
        ("s6", 50, 59, 43),
        ("n6", 200, 60, 31),
        ("k6", 50, 18, 2),
        ("k8", 50, 39, 0),
        ("j6", 25, 9, -4),
        ("js6", 25, 6.5, -6.5),
        ("c11", 40, -120, -280),
        ("h16", 500, 0, -4000),
        ("F8", 25, 53, 20),
        ("J7", 25, 12, -9),
        ("K7", 25, 6, -15),
        ("K7", 2, 0, -10),
        ("M6", 300, -9, -41),
        ("N7", 25, -7, -28),
        ("N9", 8, 0, -36),
        ("N9", 2, -4, -29),
        ("P9", 8, -15, -51),
        ("P7", 25, -14, -35),
        ("U7", 25, -40, -61),
    ],
)
def test_published_limits(code, size, upper, lower):
    assert iso286.deviations(code, size) == (upper / 1000, lower / 1000)


def defined(code, size):
    try:
        return iso286.deviations(code, size)
    except OrthoError:
        return None


def test_every_letter_has_the_width_of_its_grade_and_the_letters_are_in_order():
    assert len(iso286.LETTERS) == 28
    for size in STEPS:
        for grade in iso286.GRADES:
            shafts = [defined(f"{letter}{grade}", size) for letter in iso286.LETTERS]
            holes = [defined(f"{letter.upper()}{grade}", size) for letter in iso286.LETTERS]
            for upper, lower in filter(None, shafts + holes):
                assert upper - lower == pytest.approx(iso286.grade_width(grade, size))
            del shafts[iso286.LETTERS.index("j")]
            assert all(one < other for one, other in pairwise(filter(None, shafts)))


def test_the_tables_follow_the_formulas_that_they_were_rounded_from():
    units = dict(
        zip(iso286.GRADES, (7, 10, 16, 25, 40, 64, 100, 160, 250, 400, 640, 1000), strict=True)
    )
    for low, high in pairwise([6, 10, 18, 30, 50, 80, 120, 180, 250, 315, 400, 500]):
        mean = math.sqrt(low * high)
        unit = 0.45 * mean ** (1 / 3) + 0.001 * mean
        for grade, count in units.items():
            assert 1000 * iso286.grade_width(grade, high) == pytest.approx(count * unit, rel=0.07)
        for letter, factor, power in (("d", 16, 0.44), ("e", 11, 0.41), ("f", 5.5, 0.41)):
            upper = iso286.deviations(f"{letter}7", high)[0]
            assert -1000 * upper == pytest.approx(factor * mean**power, rel=0.04)
    tight = {"t": (7, 0.63), "u": (7, 1), "v": (7, 1.25), "x": (7, 1.6), "y": (7, 2), "z": (7, 2.5)}
    tight |= {"za": (8, 3.15), "zb": (9, 4), "zc": (10, 5)}
    for low, high in pairwise(STEPS[6:]):
        for letter, (grade, factor) in tight.items():
            formula = 1000 * iso286.grade_width(grade, high) + factor * math.sqrt(low * high)
            lower = iso286.deviations(f"{letter}7", high)[1]
            assert 1000 * lower == pytest.approx(formula, rel=0.04)


def test_a_shaft_basis_fit_equals_its_hole_basis_twin():
    for size in STEPS[1:]:
        for letter in ("k", "m", "n", "p", "r", "s", "u", "zc"):
            one = iso286.deviations("H7", size)[0] - iso286.deviations(f"{letter}6", size)[1]
            hole = iso286.deviations(f"{letter.upper()}7", size)
            assert hole[0] - iso286.deviations("h6", size)[1] == pytest.approx(one)


@pytest.mark.parametrize(
    ("code", "size"),
    [
        *(("t6", 24), ("v6", 14), ("Y7", 18), ("cd7", 60), ("j8", 4), ("J9", 20), ("K9", 4)),
        *(("a11", 1), ("N9", 1), ("h14", 1), ("H7", 0), ("H7", 500.001), ("H4", 20), ("H17", 20)),
        *(("I7", 20), ("Js7", 20), ("H7/g6", 20), ("", 20), (7, 20), (None, 20)),
    ],
)
def test_undefined_classes_are_refused(code, size):
    with pytest.raises(OrthoError):
        iso286.deviations(code, size)


def test_rounding_noise_does_not_change_the_range():
    assert iso286.deviations("H7", 30 + 1e-12) == (0.021, 0)
    assert iso2768.deviation("m", 30 + 1e-12) == 0.2


def test_general_tolerances():
    sizes = (0.5, 3, 6, 6.001, 30, 120, 400, 1000, 2000, 4000)
    medium = [0.1, 0.1, 0.1, 0.2, 0.2, 0.3, 0.5, 0.8, 1.2, 2]
    assert [iso2768.deviation("m", size) for size in sizes] == medium
    assert [iso2768.deviation(name, 50) for name in "fmcv"] == [0.15, 0.3, 0.8, 1.5]
    assert iso2768.deviation("c", 4, "edge") == 1
    assert iso2768.deviation("m", 100, "angle") == pytest.approx(20 / 60)
    for name, size in (("v", 3), ("f", 2001), ("m", 0.4), ("m", 4001), ("x", 10)):
        with pytest.raises(OrthoError):
            iso2768.deviation(name, size)
