"""The one progress bar."""

import os
from typing import Any

from tqdm.auto import tqdm


def progress_bar(label: str, total: int | None, show: bool = True, **options: Any) -> tqdm:
    """Shown in a terminal or a live notebook, and never in a log file or the built book."""
    hidden = not show or os.environ.get("PRICECOURSE_STATIC") == "1"
    return tqdm(desc=label, total=total, leave=False, disable=hidden or None, **options)
