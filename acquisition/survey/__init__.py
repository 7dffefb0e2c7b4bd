"""A survey in progress: the engine joined to instruments, a log and whoever is watching."""
