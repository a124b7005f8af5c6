"""Voices for other players: hts_engine, Festival and microcontrollers."""
