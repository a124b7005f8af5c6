"""The folder that Festival loads a voice from."""
