"""Surveys of simulated tanks, with a simulated crew: the demo, and what the tests and benchmarks run."""
