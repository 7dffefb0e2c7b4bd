"""What a certificate says, apart from how it looks. The PDF, the workbook and the full CSV all draw on it."""
