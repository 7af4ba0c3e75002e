"""The version that every output states."""

__version__ = "1.2.0"
