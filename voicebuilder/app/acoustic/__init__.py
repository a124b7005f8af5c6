"""The Acoustic model page: a build as it runs, and what it learned."""
