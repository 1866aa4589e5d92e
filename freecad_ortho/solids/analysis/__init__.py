"""Analysis of a finished solid: cells, interactions, thin walls and mating faces."""
