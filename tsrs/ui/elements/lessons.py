"""Short lessons. Each is a link that sets a page up, a question, and an answer to reveal."""

from typing import NamedTuple
from urllib.parse import parse_qsl

import streamlit as st

from tsrs.ui.state import navigation
from tsrs.ui.state.setting import Setting, choice


class Lesson(NamedTuple):
    """``settings`` is the query of its link."""

    title: str
    path: str
    settings: str
    question: str
    explanation: str


LESSONS = {
    "iid": Lesson(
        "Why the iid bootstrap fails",
        "how-it-works",
        "process=ar1&phi=0.8&n=200&method=iid",
        "Before you draw 1,000: will the histogram be wider or narrower than the truth?",
        "**Narrower, by about three times.** The series stays high or low for a while, so its mean "
        "moves as if it had far fewer values. Drawing them one by one destroys those runs. Now "
        "choose the circular bootstrap, which keeps them inside its blocks.",
    ),
    "tradeoff": Lesson(
        "Bias against variance in block length",
        "lab",
        "process=ar1&phi=0.7&n=200&view=lengths",
        "Long blocks keep more of the memory. Is the longest block then the best?",
        "**No.** Short blocks cut the memory, which is bias. Long ones leave few blocks to draw "
        "from, which is variance, and in the end bias again. The sum, the MSE, is least in "
        "between, and flat enough there that a rough choice will do.",
    ),
    "fragile": Lesson(
        "A fragile correlogram",
        "correlogram",
        "sample=nile_flow",
        "The rule reads a memory of 8 years. What will it read if you widen c from 2 to 2.2?",
        "**Only 3.** The bar at lag 8 pokes just out of the band, and that one bar more than "
        "doubles m. Here the lasting correlation comes from one drop in level, near 1899. So look "
        "at the correlogram, and at the series, before you trust an automatic length.",
    ),
    "missing": Lesson(
        "Deleting against treating as missing",
        "jackknife",
        "process=ar1&phi=0.9&n=200&block_length=10",
        "Which moves the mean less: deleting a block, or bridging it from its neighbors?",
        "**Bridging it.** In a persistent series the neighbors give most of a block away, so "
        "little is lost, and M²BJ's standard error comes out far below MBJ's and the true one. "
        "Set φ to −0.8 on the Series page, and M²BJ is the better of the two.",
    ),
    "taper": Lesson(
        "Why taper",
        "linear-process",
        "process=ar1&phi=0.8&n=200&bandwidth=4&taper=rectangular",
        "A spectrum is never negative. Does that survive cutting the autocovariances off at lag 4?",
        "**No.** A sharp cut makes the spectrum ripple below zero, so the matrix is no covariance "
        "matrix, and a floor has to mend it. Choose the trapezoid: fading out calms the ripples, "
        "and the floor is no longer needed.",
    ),
    "coverage": Lesson(
        "When 95% is not 95%",
        "lab",
        "process=ar1&phi=0.9&n=120",
        "Before you press Run: how many of the stationary bootstrap's 95% intervals will miss?",
        "**About one in four.** These 120 values tell as much as six independent ones, so the "
        "standard error is both too small and noisy. The default, auto, allows for both, as "
        "Student's t does, and comes close to its promise.",
    ),
    "slow": Lesson(
        "A memory too faint to see",
        "lab",
        "process=fast-plus-slow&n=2000&try=auto,cautious,cb,sb&n_series=100&resamples=200",
        "Past lag 3 every true autocorrelation is under 0.07. How many of CB's intervals miss?",
        "**About one in three.** A slow part with 6% of the variance makes most of the mean's "
        "error, because it hardly averages out, and the correlogram's band hides it. The default "
        "looks for it in the slowest waves, and widens. On the Block length page, the curve never "
        "levels off.",
    ),
}
LESSON: Setting[str] = choice("lesson", "", ["", *LESSONS])


def contents() -> None:
    st.subheader("Seven short lessons", anchor=False)
    columns = st.columns(2)
    for place, (name, lesson) in enumerate(LESSONS.items()):
        with columns[2 * place // len(LESSONS)]:
            _link(name, f"{place + 1}. {lesson.title}")


def banner(path: str) -> None:
    """Above a lesson's page, in a container that holds its place when there is none."""
    with st.container():
        name = LESSON.get()
        if name not in LESSONS or (lesson := LESSONS[name]).path != path:
            return
        with st.container(key="lesson", horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(f"**{lesson.title}.** {lesson.question}", width="stretch")
            with st.popover("Reveal", key=f"reveal {name}"):
                st.markdown(lesson.explanation)
                for following in list(LESSONS)[list(LESSONS).index(name) + 1 :][:1]:
                    _link(following, f"Next: {LESSONS[following].title}")
            st.button("Close", on_click=LESSON.reset, type="tertiary")


def _link(name: str, label: str) -> None:
    lesson = LESSONS[name]
    navigation.link(lesson.path, label, {"lesson": name, **dict(parse_qsl(lesson.settings))})
