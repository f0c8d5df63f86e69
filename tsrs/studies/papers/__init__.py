"""The experiments of the four papers, rerun with tsrs's methods and set beside what was printed."""

from tsrs.studies.papers.catalog import EXPERIMENTS
from tsrs.studies.papers.running import reproduce

__all__ = ["EXPERIMENTS", "reproduce"]
