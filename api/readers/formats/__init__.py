"""Each format of file, opened as pages of cells."""
