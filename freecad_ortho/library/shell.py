"""The shell. It is registered here because its cavity takes the shapes of this library."""

from ..solids.shapes.registry import register
from ..solids.shapes.shell import SHELL

register(SHELL)
