"""Works the real GUI as a user does, with real mouse and key events."""

# ruff: noqa: F403
from .events import *
from .program import *
from .task_panel import *
from .user import User as User
from .view_3d import *
