"""The `.htsvoice` file, which hts_engine plays."""
