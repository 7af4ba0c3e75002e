"""The steady-state and the quasi-dynamic fit, with the choice of their terms and of the IAM."""
