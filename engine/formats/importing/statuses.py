"""The owner's own words for what stands on a site."""

from collections import Counter
from collections.abc import Mapping

from engine.basics.wording import counted
from engine.errors import InputError, some_of
from engine.formats.importing.draft import Draft
from engine.formats.importing.request import Choice
from engine.formats.tables.table import Value, as_text, header_key

RIVAL = "rival"
OTHERS = "*"
# A word such as "active" or "closed" is in none of these, since a list of plots means something else by it.
MEANINGS = {
    "candidate": ("planned", "proposed", "potential", "prospect", "new", "available", "option", "possible"),
    "existing": ("open", "operating", "operational", "trading", "current", "ours", "own", "existingstore", "ourstore"),
    "required": ("mandatory", "mustopen", "committed"),
    "forbidden": ("excluded", "prohibited", "rejected"),
    RIVAL: ("rivals", "competitor", "competitors", "competition", "theirs"),
}
_KNOWN = {word: own for own, words in MEANINGS.items() for word in (own, *words)}
MOST_NAMED = 8


def word_of(cell: Value) -> str:
    return " ".join(as_text(cell).casefold().split())


def meaning(cell: Value, said: Mapping[str, str]) -> str | None:
    """As the user says, or as the word is commonly meant."""
    explained = {word_of(word): own for word, own in said.items()}
    return explained.get(word_of(cell)) or _KNOWN.get(header_key(as_text(cell))) or (said.get(OTHERS) if cell else None)


def interpret(draft: Draft, column: str) -> dict[str, str]:
    """The meaning of each word in the sites' column of statuses. One that nobody has explained is a candidate."""
    table, said = draft.tables["sites"], {word_of(word): own for word, own in draft.request.statuses.items()}
    cells = [cell for cell in table.column(column) if cell != ""]
    counts, typed = Counter(map(word_of, cells)), {word_of(cell): as_text(cell) for cell in reversed(cells)}
    if wrong := set(said.values()) - MEANINGS.keys():
        raise InputError(f"A status is one of {', '.join(MEANINGS)}, and not {some_of(sorted(wrong))}.")
    if absent := said.keys() - counts.keys() - {OTHERS}:
        raise InputError(f"No site of {table.name} has “{min(absent)}” as its {column}: {some_of(typed.values())} do.")
    found = {word: meaning(word, said) for word in counts}
    meanings = {word: own or "candidate" for word, own in found.items()}
    own_words = [word for word in counts if word not in MEANINGS or word in said]
    draft.reading.statuses = {typed[word]: meanings[word] for word in own_words}
    if taken := [f"“{typed[word]:.40}” as {found[word]}" for word in own_words if found[word]]:
        draft.note(f"{table.name}: took {some_of(taken, MOST_NAMED)} (--status WORD=MEANING).")
    if unknown := [word for word in counts if not found[word]]:
        first = typed[unknown[0]]
        draft.offer(
            f"{table.name}: no meaning is known for the {column} "
            f"{some_of((f'“{typed[word]:.40}”' for word in unknown), MOST_NAMED)}, which leaves "
            f"{counted(sum(counts[word] for word in unknown), 'site a candidate', 'sites candidates')}.",
            Choice(f"“{first:.40}” is a store of ours", "sites", "statuses", "existing", first),
            Choice(f"“{first:.40}” is a rival's store", "sites", "statuses", RIVAL, first),
            Choice(f"“{first:.40}” is ruled out", "sites", "statuses", "forbidden", first),
            Choice("They are candidates", "sites", "statuses", "candidate", OTHERS),
        )
    return meanings


def move_rivals(draft: Draft) -> None:
    """The rival's stores among the sites join the rivals, and take the place of any with the same id."""
    sites, rivals = draft.records["sites"], draft.records["rivals"]
    moved = [sites.pop(row) for row, site in list(sites.items()) if site.get("status") == RIVAL]
    if not moved:
        return
    ids = {site["id"] for site in moved}
    for row in [row for row, rival in rivals.items() if rival["id"] in ids]:
        if "rivals" in draft.tables:
            raise InputError(f"{rivals[row]['id']} is a rival in {draft.name('sites')} and in {draft.name('rivals')}.")
        del rivals[row]
    columns, kept = draft.reading.columns["sites"], ("id", "x", "y", "attractiveness", "price")
    for row, site in enumerate(moved, start=max(rivals, default=0) + 1):
        others = {columns[role]: as_text(site[role]) for role in ("fixed_cost", "zone", "sales") if role in site}
        rivals[row] = {role: site[role] for role in kept if role in site} | {"extra": site["extra"] | others}
    draft.note(f"{draft.name('sites')}: {counted(len(moved), 'row is a rival', 'rows are rivals')}, and no site.")
