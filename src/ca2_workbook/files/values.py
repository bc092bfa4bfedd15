"""Cell values that are more than a plain number or text."""


class Percentage(float):
    """A fraction that its cell displays as a percentage."""

    __slots__ = ()


class ErrorValue(str):
    """An error such as #DIV/0!."""

    __slots__ = ()
