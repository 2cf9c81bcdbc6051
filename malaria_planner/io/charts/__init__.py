"""Pictures for files, the clipboard and reports, drawn by Matplotlib."""
