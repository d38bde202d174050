"""The commands `decode` and `export`: Moses's files, flags and output formats."""
