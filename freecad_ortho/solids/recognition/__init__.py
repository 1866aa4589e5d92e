"""From any solid to blocks: the stock, the bosses on it, and the cuts that make the rest."""
