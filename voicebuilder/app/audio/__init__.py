"""Sound out. Only `player` and `clip_player` import Qt."""
