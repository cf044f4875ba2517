"""Numbers on their way to and from the command's text, with every digit."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from typing import SupportsFloat

Number = SupportsFloat | str
"""An int, a Fraction, a Decimal, a string such as "1/3", or a float, which counts as its shortest decimal."""

_FINITE = re.compile(r"[+-]?(\d+/0*[1-9]\d*|(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?)", re.ASCII)


def spell(value: object) -> str:
    """Return a number as it is written, valid or not."""
    if hasattr(value, "item"):  # NumPy's
        value = value.item()
    if isinstance(value, float):
        return float.__repr__(value)
    if isinstance(value, int):
        return str(Decimal(value))  # str alone refuses an int of over 4300 digits
    if isinstance(value, Fraction):
        return f"{spell(value.numerator)}/{spell(value.denominator)}"
    return str(value).strip()


def finite_text(value: object, what: str) -> str:
    """Return a finite number as the command reads it. An error calls it `what`."""
    text = spell(value)
    if not _FINITE.fullmatch(text):
        raise ValueError(f"{what} must hold finite numbers, not {text[:40]!r}")
    return text


def bound_text(value: object, sign: int, what: str) -> str | None:
    """Return a lower bound for a sign of -1, or an upper one for +1, with None for no bound."""
    infinities = ("-inf", "-infinity") if sign < 0 else ("inf", "infinity", "+inf", "+infinity")
    if value is None or spell(value).lower() in (*infinities, "nan"):  # NaN is what NumPy makes of None
        return None
    return finite_text(value, what)


def fraction(text: str) -> Fraction:
    """Return the value of a decimal or a fraction of any length."""
    above, _, below = text.partition("/")
    if below:
        return Fraction(int(Decimal(above)), int(Decimal(below)))
    return Fraction(Decimal(above))


def nearest_float(value: Fraction | None) -> float:
    """Round a value, taking None for infinity."""
    try:
        return math.inf if value is None else float(value)
    except OverflowError:
        return math.inf if value is not None and value > 0 else -math.inf


def negated(text: str) -> str:
    """Return the number with the other sign."""
    return text[1:] if text.startswith("-") else "-" + text.removeprefix("+")
