"""The files and terminal output of a run."""
