"""A climate year from twelve monthly values. The same input always gives the same year."""
