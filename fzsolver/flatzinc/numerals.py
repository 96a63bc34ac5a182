"""Numbers to and from text. Python refuses long decimal integers, so those go through gmpy2."""

from fzsolver.errors import InputError
from fzsolver.flatzinc import limits

SHORT_DIGITS = 600
SHORT_BITS = 2000
# MiniZinc prints the largest double with 15 or 16 digits, which rounds it up.
ROUNDED_UP_LARGEST = ("1.79769313486232e+308", "1.797693134862316e+308")


def parse_integer(text: str) -> int:
    if len(text) > limits.LITERAL_DIGITS:
        raise InputError(f"an integer has more than {limits.LITERAL_DIGITS:,} digits")
    if text.lstrip("+-")[:2] in ("0x", "0o"):
        return int(text, 0)
    if len(text) <= SHORT_DIGITS:
        return int(text)
    import gmpy2

    return int(gmpy2.mpz(text.lstrip("+"), 10))


def parse_float(text: str) -> float:
    if len(text) > limits.LITERAL_DIGITS:
        raise InputError(f"a float has more than {limits.LITERAL_DIGITS:,} digits")
    try:
        value = float.fromhex(text) if "x" in text.lower() else float(text)
    except OverflowError:
        value = float("inf")
    if abs(value) == float("inf") and text.lstrip("+-") not in ROUNDED_UP_LARGEST:
        raise InputError("a float is larger than the largest double, about 1.8e308")
    return value


def format_integer(value: int) -> str:
    if value.bit_length() <= SHORT_BITS:
        return str(value)
    import gmpy2

    return str(gmpy2.mpz(value))
