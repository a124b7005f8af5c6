"""The stages of a build, from a corpus to a voice."""
