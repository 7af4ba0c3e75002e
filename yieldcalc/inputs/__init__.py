"""The input layer: bytes, cells, numbers and tables as people save them, and the one schema of a case."""
