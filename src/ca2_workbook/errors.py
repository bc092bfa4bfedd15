"""The two ways in which a command can fail."""


class InputError(ValueError):
    """The input cannot be used. Each problem names its cause and its remedy."""

    def __init__(self, *problems: str) -> None:
        super().__init__("\n".join(problems))
        self.problems = problems


class CheckError(RuntimeError):
    """A workbook failed its own checks or differs from the NumPy model, so was not written."""
