"""A user's own rates in the pulsed model: freezing their functions, compiling them, and calling them from a run."""
