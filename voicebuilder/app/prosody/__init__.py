"""The Prosody page: global variance, seen and heard."""
