"""What one header, one cell or one column of cells says."""
