"""Validity, the machining view, cut lists and feature recognition."""
