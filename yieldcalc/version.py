"""The version that every output states."""

__version__ = "1.0.0"
