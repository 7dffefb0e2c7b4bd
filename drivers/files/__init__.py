"""Files to readings: tables as people save them, and the job files of total stations."""
