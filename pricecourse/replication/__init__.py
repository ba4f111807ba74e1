"""Published numbers, and ours beside them."""

from pricecourse.replication._scorecard import citation, published, scorecard
from pricecourse.replication._verdict import VERDICT_RULE

__all__ = ["VERDICT_RULE", "citation", "published", "scorecard"]
