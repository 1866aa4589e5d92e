import pytest

import freecad_ortho as ortho

from helpers import refused


@pytest.mark.parametrize(
    ("text", "millimetres"),
    [
        ("12.5", 12.5),
        ("12,5", 12.5),
        (" 12,5 mm ", 12.5),
        ("0,125 in", 3.175),
        ("1.000 mm", 1),
        ("3/8in", 9.525),
        ('1 1/2"', 38.1),
        ("1-1/2 in", 38.1),
        ("1½″", 38.1),
        ("2' 3\"", 685.8),
        ("2 ft 3 1/2 in", 698.5),
        ("1 m 20 cm", 1200),
        ("1e2", 100),
        ("500 µm", 0.5),
    ],
)
def test_lengths_are_read_as_people_write_them(base, text, millimetres):
    ortho.set_length(base, "X", text)
    assert base.XLen.Value == millimetres


@pytest.mark.parametrize(
    "text",
    ["", "mm", "1,000 mm", "1.2.3", "1 2", "1/0", "5 kg", "5 parsec", "2' 3", "3 mm 4 m", "nan"],
)
def test_other_text_is_refused(doc, base, text):
    with refused(doc, "Base"):
        ortho.set_length(base, "X", text)
