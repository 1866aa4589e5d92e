"""Runs pytest with this script's arguments, inside FreeCAD."""

import sys

import pytest

# "sys" leaves descriptor 1 alone; tests that read FreeCAD's console capture it themselves.
sys.exit(int(pytest.main(["-p", "no:cacheprovider", "--capture=sys", *sys.argv[1:]])))
