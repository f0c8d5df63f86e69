"""What the scenes with a block length share."""

from abc import abstractmethod
from dataclasses import dataclass, replace
from typing import Any, Self

from tsrs.dependence.politis_white import longest_length
from tsrs.errors import Caveat, InputError, joined_messages
from tsrs.inference.diagnostics.resampling import shorter_blocks
from tsrs.lazy import lazy
from tsrs.methods.block_length_selection import check_length, longest_block
from tsrs.ui.scenes.base import Control, Scene
from tsrs.ui.state import parameters as p


def length_as_set() -> dict[str, Any]:
    return {"block_length": p.BLOCK_LENGTH.get(), "long_blocks": p.LONG_BLOCKS.get()}


@dataclass(frozen=True, eq=False, kw_only=True)
class SceneWithBlocks(Scene):
    """One length serves all of its methods."""

    block_length: int | None
    long_blocks: bool

    @property
    @abstractmethod
    def automatic_length(self) -> int: ...

    @lazy
    def _refusal(self) -> str:
        try:
            check_length(self.block_length or self.automatic_length, self.series.n, self.statistic)
        except InputError as error:
            return joined_messages(error, "The automatic length is used instead.")
        return ""

    @lazy
    def length(self) -> int:
        chosen = None if self._refusal else self.block_length
        return min(chosen or self.automatic_length, self._half)

    @property
    def _half(self) -> int:
        return longest_block(self.series.n, self.statistic)

    @property
    def _usual_longest(self) -> int:
        """Well past any rule, yet fine enough for the hand."""
        return max(50, 3 * longest_length(self.series.n) // 2)

    @property
    def has_longer_blocks(self) -> bool:
        return self._half > self._usual_longest

    @lazy
    def longest(self) -> int:
        """On offer."""
        wants_all = self.long_blocks or self.length > self._usual_longest
        return self._half if wants_all else min(self._usual_longest, self._half)

    @property
    def length_control(self) -> Control:
        note = f"automatic: {self.automatic_length}"
        return Control("Block length", range(1, self.longest + 1), self.length, note, True)

    def notes(self) -> list[str]:
        return [*filter(None, [self._refusal]), *super().notes()]

    def caveats(self) -> list[Caveat]:
        """A suggested length is the page's own automatic one, whichever rule gave that."""
        caveats = super().caveats()
        suggested = self.automatic_length if self.automatic_length < self.length else None
        return [
            replace(each, remedy=shorter_blocks(suggested), detail=suggested)
            if each.code == "few_blocks" and "blocks of" in each.message
            else each
            for each in caveats
        ]

    def at(self, control: str, value: Any, as_preview: bool = False) -> Self:
        # The axes keep their range while the slider does.
        is_stretched = self.longest > self._usual_longest
        return replace(super().at(control, value, as_preview), long_blocks=is_stretched)
