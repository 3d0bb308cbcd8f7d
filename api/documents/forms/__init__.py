"""Each document as a function of a dossier."""
