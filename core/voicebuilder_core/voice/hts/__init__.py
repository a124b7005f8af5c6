"""The `.htsvoice` file, and speaking with one as with any other voice."""
