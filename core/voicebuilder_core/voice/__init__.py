"""A voice, its file, and synthesis."""
