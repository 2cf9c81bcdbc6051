"""One module for each question. It takes the values that it needs and gives a typed result, with no sentences."""
