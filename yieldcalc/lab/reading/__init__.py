"""From a logger's file to columns of numbers in our units."""
