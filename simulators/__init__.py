"""A true tank, and instruments that measure it and speak the real bytes."""
