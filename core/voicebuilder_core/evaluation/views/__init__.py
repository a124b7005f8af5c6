"""What a front end shows and plays of a voice or a build, as records that are ready to plot."""
