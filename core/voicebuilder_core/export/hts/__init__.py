"""Voices for hts_engine and Festival."""
