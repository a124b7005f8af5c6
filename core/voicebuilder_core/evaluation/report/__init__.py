"""The build report: one HTML file with its figures and sound inside."""
