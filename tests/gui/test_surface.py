"""A program that was written against a release keeps working. See tests/surface.py."""

import json

import pytest
from surface import RELEASED, arguments, lost, surface


@pytest.mark.smoke
def test_all_that_was_released_is_still_there():
    assert lost(json.loads(RELEASED.read_text()), surface()) == []


def test_only_an_added_option_is_no_break():
    def breaks(call):
        return bool(lost({"f": arguments(lambda a, b=1: 0)}, {"f": arguments(call)}))

    assert not breaks(lambda a, b=1, c=2, *, d=3: 0)
    assert breaks(lambda a, c=2, b=1: 0)
    assert breaks(lambda a, b=2: 0)
    assert breaks(lambda a, *, b=1: 0)
    assert breaks(lambda a, b=1, *, c: 0)
    assert lost({"f": []}, {}) == [("f", "all of it")]
