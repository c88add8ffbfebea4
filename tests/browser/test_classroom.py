"""A teacher with three students, each of whom has a browser of their own."""

import csv

import pytest
from playwright.sync_api import expect

from tests.browser.driver import MAP, Visitor

PHONE = {"width": 390, "height": 844}
BOLD = "<b>Bo</b> *x*"


@pytest.fixture
def phone(browser, address):
    """Opens a page in a browser that shares no cookie with any other."""
    people = []

    def arrive(path):
        people.append(Visitor(browser.browser.new_context(viewport=PHONE), address))
        people[-1].page.goto(f"{address}/{path}")
        return people[-1]

    yield arrive
    for person in people:
        person.page.context.close()
    assert [trouble for person in people for trouble in person.trouble] == []


def code_on(screen):
    expect(screen.page.get_by_alt_text("QR code")).to_be_visible()
    return screen.page.locator(".rm-way-in b").inner_text()


def drawn(person, name):
    script = "(plot, name) => plot.data.filter((trace) => trace.name === name).flatMap((trace) => trace.hovertext)"
    return person.on_map(script, name)


def test_a_teacher_with_three_students(arrive, phone):
    teacher = arrive("teach")
    teacher.press("A class", "radio")
    teacher.press("A lesson", "radio")
    teacher.choose("Lesson", "beach")
    teacher.press("Open the room")
    code = code_on(teacher)
    expect(teacher.page).to_have_url(f"{teacher.address}/join?code={code}")

    ada, bo, cy = phone(f"join?code={code}"), phone(f"join?code={code}"), phone("join")
    cy.enter("Code", code.lower())
    for student, nickname, vote in [
        (ada, "Ada", "In the middle"),
        (bo, BOLD, "At one end"),
        (cy, "=1+1", "At one end"),
    ]:
        student.enter("Your nickname", nickname)
        student.press(vote)
        student.sees("The leader keeps 29%")
    teacher.sees("At one end: 2")

    ada.drag((25, 0), (50, 0))
    ada.sees("The leader keeps 52%")
    for part in (ada.page.get_by_text("Place 1 facility"), ada.page.locator(MAP), ada.sentence):
        expect(part).to_be_in_viewport(ratio=1)
    for student in (ada, bo):
        student.press("Hand in")
        student.sees("Handed in")
    teacher.sees("2 of 3 handed in")
    expect(teacher.page.locator(".rm-table td:nth-child(2)")).to_have_text(["Ada", BOLD, "=1+1"])
    teacher.finds(lambda: drawn(teacher, "The class's facilities"), ["Ada", "&lt;b&gt;Bo&lt;/b&gt; *x*"])

    teacher.press("Reveal")
    teacher.press("Reveal to everyone")
    ada.sees("Ada, you are number 1 of 2")
    bo.sees("Not quite")
    cy.sees("You handed in no plan")
    teacher.press("Scores")
    rows = csv.DictReader(teacher.download("Download as CSV").read_text(encoding="utf-8-sig").splitlines())
    assert [(row["Nickname"], row["Rank"], row["Right"]) for row in rows] == [
        ("Ada", "1", "yes"),
        (BOLD, "2", "no"),
        ("'=1+1", "", "no"),
    ]
