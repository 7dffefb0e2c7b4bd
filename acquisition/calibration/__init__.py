"""Observations to a result: one module a method, and the correction chain that they share."""
