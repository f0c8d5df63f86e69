"""The first screen of each tuning page, as a function of its settings. No widget is drawn here."""

from tsrs.ui.scenes.answer import AnswerScene
from tsrs.ui.scenes.base import Scene
from tsrs.ui.scenes.block_length import BlockLengthScene
from tsrs.ui.scenes.correlogram import CorrelogramScene
from tsrs.ui.scenes.draws import DrawsReplay
from tsrs.ui.scenes.jackknife import JackknifeScene
from tsrs.ui.scenes.linear_process import LinearProcessScene
from tsrs.ui.scenes.missing_blocks import MissingBlocksScene
from tsrs.ui.scenes.study import StudyReplay
from tsrs.ui.state import asked

# By URL path. The tuning pages.
SCENES: dict[str, type[Scene]] = {
    "correlogram": CorrelogramScene,
    "block-length": BlockLengthScene,
    "jackknife": JackknifeScene,
    "missing-blocks": MissingBlocksScene,
    "linear-process": LinearProcessScene,
}
WITH_HANDOUTS: dict[str, type[Scene]] = SCENES | {"how-it-works": DrawsReplay, "lab": StudyReplay}


def scene_of(path: str) -> type[Scene] | None:
    """The one that a page's handout plays, with the settings at hand."""
    return AnswerScene if path == "answer" and asked.kind().slider else WITH_HANDOUTS.get(path)
