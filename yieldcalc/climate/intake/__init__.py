"""The steps that turn the rows of a weather file into checked climate years."""
