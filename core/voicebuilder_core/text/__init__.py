"""Text to phones and their contexts: front ends, SSML and HTS labels."""
