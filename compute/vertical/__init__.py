"""The vertical cylindrical tank. Clause numbers are those of ISO 7507-1:2003."""
