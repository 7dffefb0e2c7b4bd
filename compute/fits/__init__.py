"""Circles and cylinders through measured points. x is east, y north; bearings run clockwise from y."""
