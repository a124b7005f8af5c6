"""Transcripts, lists and labels in every known layout, paired with their recordings."""
