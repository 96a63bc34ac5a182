"""The one exception that the command line turns into a message."""


class BenchmarkError(Exception):
    """Something that the user can put right: an argument, a file or the installation."""
