"""The B-rep builder: from blocks to a solid with lasting names."""
