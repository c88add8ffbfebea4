"""A finished search, move by move."""

import streamlit as st

import engine
from dashboard.figures.memo import per_object
from dashboard.views.kit import session, widgets
from dashboard.work.workspace import Workspace
from engine.formats.document import Answer
from engine.result import Move, Result
from engine.scenario import Scenario

SECONDS_PER_MOVE = 0.8
OPENING_PAUSE = 2  # moves' worth of time on the first, while the page appears
MODE, REPLAY = "present.mode", "The search"
_MOVE, _PLAYING = "replay.move", "replay.playing"


def begin(own: Workspace) -> None:
    own.choices.update(
        {MODE: REPLAY, _MOVE: 1 - OPENING_PAUSE, _PLAYING: True, "present.result": _place_of_answer(own)}
    )
    session.go_to(own, "present")


def _place_of_answer(own: Workspace) -> int:
    return [pin.answer.result for pin in own.results].index(own.now.answers[own.model].result)


def controls(own: Workspace, answer: Answer) -> tuple[Answer, str]:
    """Play, pause and a slider. Returns the move to show, scored, and its caption. The last is the result itself."""
    moves = answer.result.moves
    last = len(moves) + 1
    tick = own.choices.get(_MOVE, 1)
    at = min(max(tick, 1), last)
    playing = own.choices[_PLAYING] = own.choices.get(_PLAYING, False) and at < last
    label, icon = ("Pause", ":material/pause:") if playing else ("Play", ":material/play_arrow:")
    changes = {_PLAYING: not playing, _MOVE: at if at < last else 1}
    widgets.button(label, own.choices.update, changes, icon=icon, type="primary", key="play")
    widgets.bound(
        st.slider,
        "Move",
        _MOVE,
        at,
        lambda move: own.choices.update({_MOVE: move, _PLAYING: False}),
        min_value=1,
        max_value=last,
        disabled=playing,  # each step replaces the slider, which would cut a drag short
        label_visibility="collapsed",
    )
    if playing:
        widgets.every(SECONDS_PER_MOVE, lambda: own.choices.update({_MOVE: tick + 1}))
    if at == last:
        return answer, "The best plan found"
    move = moves[at - 1]
    return Answer(answer.scenario, _scored(answer.scenario, move)), f"Move {at}, at {move.seconds:.2f} s. {move.note}"


@per_object
def _scored(scenario: Scenario, move: Move) -> Result:
    return engine.evaluate(scenario, move.plan)
