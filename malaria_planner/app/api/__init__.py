"""The Python interface: keyword arguments in, typed results out. The commands are a thin layer over it."""
