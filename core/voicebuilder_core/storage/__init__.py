"""Files that hold JSON and plain arrays, appear whole or not at all, and carry a version."""
