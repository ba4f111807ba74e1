import numpy as np


def rounds_to(value, text):
    """Whether `value` is the number that the prose prints, to its last digit."""
    scale = 100 if text.endswith("%") else 1
    digits = len(text.rstrip("%").partition(".")[2])
    error = np.abs(scale * np.asarray(value) - float(text.rstrip("%"))).max()
    assert error <= 0.5 * 10**-digits, f"the text says {text}, but the value is {value}"
