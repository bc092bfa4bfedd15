"""Reading what people type into TOML files and after `--set`."""
