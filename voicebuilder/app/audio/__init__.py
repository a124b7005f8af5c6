"""Sound in and out. Only `player`, `clip_player` and `microphone` import Qt."""
