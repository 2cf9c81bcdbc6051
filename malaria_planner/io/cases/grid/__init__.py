"""The first stage of importing: any file becomes sheets of cells."""
