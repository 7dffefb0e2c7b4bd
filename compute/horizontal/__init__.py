"""Horizontal tanks (ISO 12917-1): describe one with `tank`, or `fit` one to points, then call `volume`."""
