"""The survey: sheet, plan, checks, log, runner, replay, and readings reduced to a result."""
