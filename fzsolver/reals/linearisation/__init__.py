"""Linear rows that hold in a box, and what they prove."""
