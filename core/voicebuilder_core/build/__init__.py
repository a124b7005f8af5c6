"""Projects, the stages of a build, and evaluation."""
