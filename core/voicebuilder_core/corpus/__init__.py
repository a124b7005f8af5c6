"""Recordings and their text: many importers, one Corpus."""
