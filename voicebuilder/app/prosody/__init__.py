"""The Prosody page: melody, rhythm and global variance, seen and heard."""
