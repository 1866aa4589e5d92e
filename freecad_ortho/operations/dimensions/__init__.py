"""Dimension schemes: dimensions, tolerances, stack-up and requirements."""
