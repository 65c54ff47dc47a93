"""What is wrong with a record, for its cataloguer. These rules warn, and never reject."""

from catalog.quality.rules import RULES, check_record, rule_title

__all__ = ["RULES", "check_record", "rule_title"]
