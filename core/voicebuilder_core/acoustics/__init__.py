"""Speech analysis and vocoders."""
