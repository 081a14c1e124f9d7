"""From bytes to cells: text, workbooks, encodings and limits."""
