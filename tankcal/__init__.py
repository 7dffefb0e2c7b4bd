"""Tank calibration. Only what this package exports is public Python."""
