"""Examples, icons, header synonyms and packaging."""
