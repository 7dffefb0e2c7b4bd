"""The one procedure engine that every method shares. It does no I/O.

A procedure is a generator of steps. It is not where progress is kept: `Progress` runs it from the top
against the log's answers, and the first step without an answer is the next one. So starting, resuming
and replaying are the same code, and a procedure reads like the field instructions that it is.
"""
