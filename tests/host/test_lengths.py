import math
import random
from fractions import Fraction

import pytest

import freecad_ortho as ortho
from freecad_ortho.document.units import millimetres as read

from helpers import refused


@pytest.mark.parametrize(
    ("text", "millimetres"),
    [
        ("12.5", 12.5),
        ("12,5", 12.5),
        (" 12,5 mm ", 12.5),
        ("12.5 MM", 12.5),
        ("１２．５ｍｍ", 12.5),
        ("0,125 in", 3.175),
        ("1.000 mm", 1),
        ("3/8in", 9.525),
        ("3/8 in.", 9.525),
        ("⅜ Inch", 9.525),
        ('.5"', 12.7),
        ('1 1/2"', 38.1),
        ("1-1/2 in", 38.1),
        ("1½″", 38.1),
        ("2' 3\"", 685.8),
        ("2'-3 1/2\"", 698.5),
        ("2 ft 3 1/2 in", 698.5),
        ("1 m 20 cm", 1200),
        ("1e2", 100),
        ("500 µm", 0.5),
        ("40 thou", 1.016),
    ],
)
def test_lengths_are_read_as_people_write_them(base, text, millimetres):
    ortho.set_length(base, "X", text)
    assert base.XLen.Value == millimetres


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,000 mm", "could mean 1.000 or 1000"),
        ("5 kg", "kg is not a unit of length"),
        ("5 parsec", "parsec is not a unit of length"),
        ("5 met", "met is not a unit of length"),
        ("1e999", "not a finite length"),
        ("20 km", "beyond the limit"),
        ("-3", "above zero"),
        *(
            (text, "is not a length")
            for text in (
                *("", "mm", "nan", "1.2.3", "1.234,5", "1 2", "1 200 mm", "1/0", "2' 3", "10²"),
                *("3 mm 4 m", "1'200 mm", "10 - 1/2", "10-4/2", "1 in + 2 mm", "9" * 5000),
            )
        ),
    ],
    ids=lambda text: text[:20],
)
def test_other_text_is_refused_with_the_cause(doc, base, text, cause):
    with refused(doc, "Base", cause):
        ortho.set_length(base, "X", text)


INCH = Fraction(254, 10)
UNITS = {"": 1, "mm": 1, "cm": 10, "m": 1000, "in": INCH, '"': INCH, "″": INCH, "ft": 12 * INCH}


def spelling(rng):
    """Some way to write a length, and its exact value."""
    whole, unit = rng.randrange(1000), rng.choice(list(UNITS))
    if rng.random() < 0.5:
        digits = str(rng.randrange(100)).zfill(rng.choice([2, 4]))
        number, value = f"{whole}{rng.choice('.,')}{digits}", Fraction(f"{whole}.{digits}")
    else:
        below = 2 ** rng.randint(1, 6)
        above = rng.randrange(1, below)
        number, value = f"{whole}{rng.choice(' -')}{above}/{below}", whole + Fraction(above, below)
    sign, gap = rng.choice(["", "+", "-", "−"]), rng.choice(["", " ", "\xa0"])
    return f"{sign}{number}{gap}{unit}", value * UNITS[unit] * (-1 if sign in ("-", "−") else 1)


def test_random_spellings_are_read_exactly():
    rng = random.Random(1)
    for _ in range(2000):
        text, value = spelling(rng)
        assert read(text) == pytest.approx(float(value), abs=1e-9), text


def test_damaged_text_gives_a_finite_length_or_a_short_refusal():
    rng = random.Random(2)
    noise = [*"0123456789 .,/-+eE'\"mcinft()*^{}%\0\n½²٣\ud800", "pi", "1" * 70, " " * 10_000]
    outcomes = set()
    for _ in range(10_000):
        letters = list(spelling(rng)[0])
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(letters) + 1)
            letters[at : at + rng.randint(0, 2)] = rng.choices(noise, k=rng.randint(0, 2))
        try:
            outcomes.add(math.isfinite(read("".join(letters))))
        except ortho.OrthoError as error:
            assert 0 < len(str(error)) < 300
            outcomes.add("refused")
    assert outcomes == {True, "refused"}
