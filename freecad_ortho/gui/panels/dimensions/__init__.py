"""Task panels for dimension schemes, tolerances and drawings."""
