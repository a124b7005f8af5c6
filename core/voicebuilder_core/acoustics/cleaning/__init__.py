"""Measuring the room in a recording, and taking it out."""
