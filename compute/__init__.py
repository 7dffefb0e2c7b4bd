"""Numbers in, numbers out: fits, shapes, corrections, uncertainty, tables. SI floats, no I/O."""
