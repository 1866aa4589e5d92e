"""Rows of fields that several task panels share."""
