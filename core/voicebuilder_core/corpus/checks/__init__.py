"""Whether recordings can train a voice, and whether there are enough."""
