"""Least squares, and the covariance of its result."""
