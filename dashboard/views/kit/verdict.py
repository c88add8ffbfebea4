"""An answer in words, for the pages that show one without offering to change it."""

from collections.abc import Iterable

from dashboard.views.kit import words
from engine import catalog
from engine.formats.document import Answer


def show(answer: Answer, badges: Iterable[tuple[str, str]] | None = None) -> None:
    """The sentence, the badges and the key figures, and with them whatever the answer passed over."""
    entry = catalog.model(answer.result.model)
    summary = entry.summarize(*answer)
    words.verdict(summary.sentence, words.badges(answer.result) if badges is None else badges, summary.key_figures)
    for caveat in entry.caveats(answer.scenario):
        words.caveat(caveat.text)
