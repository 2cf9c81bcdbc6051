"""The case data as the rest of the program uses it: rules, examples, importing and findings."""
