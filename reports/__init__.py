"""A result as CSV, JSON, workbook, certificate and plots."""
