"""Today's programme in files: its headings, the cells under them, and the template's sheet."""
