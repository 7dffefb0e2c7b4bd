"""Bytes to readings: ports, protocols and instrument job files. Knows nothing of tanks."""
