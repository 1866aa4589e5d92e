"""What a scheme says, grouped as a drawing says it. Nothing here knows of paper."""
