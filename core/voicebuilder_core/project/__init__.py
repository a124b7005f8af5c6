"""The project folder: settings, edits, the cache and the last build."""
