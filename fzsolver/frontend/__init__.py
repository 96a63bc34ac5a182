"""What the command line and the API share, and what the command prints and writes."""
