"""Project L3, a module for each sheet."""
