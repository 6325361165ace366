"""Orders in YAML and JSON, and the files that they name."""
