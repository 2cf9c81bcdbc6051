"""One file for each model. A file whose name starts with an underscore holds what several share."""
