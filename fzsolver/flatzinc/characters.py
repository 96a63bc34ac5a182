"""Words for a character that does not belong, which may be invisible or look like another."""

import unicodedata

LONGEST_IN_UTF8 = 4


def name_character(character: str) -> str:
    if character.isascii() and character.isprintable():
        return f"'{character}'"
    name = unicodedata.name(character, "").lower()
    return f"U+{ord(character):04X}" + (f" ({name})" if name else "")


def first_character(text: str) -> str:
    """`text` has a character for each byte. What is not UTF-8 is taken for Latin-1."""
    first = text[:LONGEST_IN_UTF8].encode("latin-1").decode("utf-8", "surrogateescape")[0]
    return text[0] if unicodedata.category(first) == "Cs" else first
