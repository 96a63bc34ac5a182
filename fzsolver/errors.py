"""The errors that a user can cause."""


class FzsolverError(Exception):
    """Bad input or a bad option. The message is meant for the user."""


class InputError(FzsolverError):
    """A fault in the FlatZinc, at a byte offset where one is known."""

    def __init__(self, message: str, offset: int | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.offset = offset
