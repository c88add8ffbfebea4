"""A class on one server. The server runs on numba's workqueue layer (see conftest)."""

from playwright.sync_api import expect

from engine.search import available_cores


def test_eight_sessions_solve_at_once_take_turns_and_keep_their_own_state(arrive):
    # No proof ends the first two searches.
    students = [arrive(f"?sample={sample}") for sample in ["five-towns"] * 2 + ["builders"] * 6]
    for p, student in enumerate(students[2:], start=4):
        student.enter("Sites to open", p)
    for student in students[:2]:
        student.press("Options")
        student.enter("Time limit (seconds)", 600)
        student.press("Options")
    for student in students:
        student.page.get_by_role("button", name="Solve").click()
    if available_cores() <= 2:
        students[-1].sees("Waiting for other people's searches")
    for student in students[:2]:
        student.page.close()  # their searches must end, or on two cores nobody else would get a turn
    for p, student in enumerate(students[2:], start=4):
        student.sees("Best search, with seed")
        expect(student.sentence).to_contain_text(f"{p} sites earn")
