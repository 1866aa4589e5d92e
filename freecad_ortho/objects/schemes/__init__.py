"""The calls on dimension schemes: dimensions, tolerances, stack-up and frames."""
