"""The software's version, which logs and certificates record."""

VERSION = "0.1.0"
