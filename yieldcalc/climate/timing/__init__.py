"""The clock of a weather file: how its time stamps become hours of a year, and whether the sunshine agrees."""
