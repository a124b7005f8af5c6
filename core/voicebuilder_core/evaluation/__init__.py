"""Judging a voice: measures, listening tests and the report."""
