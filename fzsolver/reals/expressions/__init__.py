"""The graph of float expressions, the requirements on it, and its link to the trail."""
