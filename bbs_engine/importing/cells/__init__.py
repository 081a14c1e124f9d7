"""What one cell or header says: numbers, dates, periods and words."""
