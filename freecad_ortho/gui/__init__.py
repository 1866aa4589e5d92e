"""Commands, task panels, view providers and handles. Private."""
