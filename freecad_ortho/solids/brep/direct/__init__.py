"""The boundary of boxes, round cylinders and wedges, written down without a Boolean."""
