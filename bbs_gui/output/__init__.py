"""Findings as console text, pictures, spreadsheets and reports."""
