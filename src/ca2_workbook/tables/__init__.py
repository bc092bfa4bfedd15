"""Life tables: the type, the built-in ones, and the readers."""
