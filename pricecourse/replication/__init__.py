"""Published numbers, and ours beside them."""

from pricecourse.replication._published import published
from pricecourse.replication._scorecard import citation, scorecard
from pricecourse.replication._verdict import VERDICT_RULE

__all__ = ["VERDICT_RULE", "citation", "published", "scorecard"]
