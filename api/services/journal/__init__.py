"""A site's journal: entries and designs in, findings kept beside them, and the journal out."""
