"""The Corpus page: choosing recordings, checking them, and starting a build."""
