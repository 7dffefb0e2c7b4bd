"""The survey sheet: a TOML description of the tank, the job and any typed measurements."""
