"""All that lies between the files and the window. Each folder uses only those below it; see docs/architecture.md."""
