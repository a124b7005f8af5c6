"""Learning a voice from few recordings, with the help of base voices (see docs/adaptation.md)."""
