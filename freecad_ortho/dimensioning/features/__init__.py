"""Dimensioning by features: holes, slots, bolt circles, rows and centre lines."""
