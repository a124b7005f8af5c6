"""Voices for other players. `interface` says what a format is, and `registry` lists them."""
