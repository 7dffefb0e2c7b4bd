"""Screens. They draw state and post intentions; no rule lives here."""
