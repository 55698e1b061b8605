"""One module for each seminar, with its list EXERCISES."""
