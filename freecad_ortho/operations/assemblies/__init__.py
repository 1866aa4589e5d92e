"""Assembling, aligning and checking paired components."""
