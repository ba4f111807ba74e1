"""The one exception of the package's own."""


class ConvergenceError(RuntimeError):
    """A solver or a calibration did not reach an answer that can be trusted.

    The message says what went wrong and which argument to change.
    """
