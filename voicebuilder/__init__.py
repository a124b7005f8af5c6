"""What a person touches: the desktop app and the command line."""
