"""The open project, its edits, undo and saving. No widgets."""
