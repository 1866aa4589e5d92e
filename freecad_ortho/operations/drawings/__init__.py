"""TechDraw drawings of a dimension scheme."""
