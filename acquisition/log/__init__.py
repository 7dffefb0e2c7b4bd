"""The survey log: one append-only SQLite file, the only record of a job."""
