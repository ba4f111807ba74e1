"""What the lectures draw with: the figure style, labelled tables, and the widget."""

from pricecourse.teaching._style import figure, table, use_style
from pricecourse.teaching._widgets import explore

__all__ = ["explore", "figure", "table", "use_style"]
