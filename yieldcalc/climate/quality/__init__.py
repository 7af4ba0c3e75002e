"""Checks of measured weather. Each is named after the fault that it finds, and returns a mask of the 8760 hours.

What to do about a fault is decided in `intake`. docs/evidence/weather-checks.md says how the limits were chosen.
"""
