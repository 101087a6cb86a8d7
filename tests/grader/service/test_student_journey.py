from contextlib import contextmanager

import numpy as np
import pytest

from exercises.registry import families
from exercises.screening.families import screened
from tests.grader.service.homework import PRACTICE, Homework, mistaken

PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True}


@pytest.fixture
def visit(browser, address):
    """Opens a page, and holds that it stays on its host, keeps nothing and logs no error."""

    @contextmanager
    def visiting(path, expected=(), **options):
        with browser.new_context(permissions=["clipboard-read", "clipboard-write"], **options) as context:
            page, faults = context.new_page(), []
            page.set_default_timeout(15_000)
            page.on("request", lambda request: request.url.startswith(address) or faults.append(request.url))
            page.on("console", lambda line: line.type == "error" and faults.append(line.text))
            page.on("pageerror", lambda error: faults.append(str(error)))
            page.goto(address + path)
            yield page
            assert [fault for fault in faults if not any(sign in fault for sign in expected)] == []
            assert context.storage_state() == {"cookies": [], "origins": []}

    return visiting


def part(page, name):
    return page.locator(f'[data-name="{name}"]')


def cell(page, name, row=1, column=1):
    return page.get_by_label(f"{name}, row {row}, column {column}", exact=True)


def cells(page, name):
    cell(page, name).wait_for()
    return [each.input_value() for each in part(page, name).locator(".cells input").all()]


def paste(page, target, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    target.focus()
    page.keyboard.press("ControlOrMeta+v")


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def tab_to(page, selector):
    for _ in range(200):
        page.keyboard.press("Tab")
        if page.evaluate("selector => document.activeElement.matches(selector)", selector):
            return
    pytest.fail(f"the keyboard does not reach {selector}")


def test_homework_by_keyboard_alone(site, visit):
    homework = Homework(site, attempts=2)
    with visit(homework.home) as page:
        for _ in ("assignment", "problem"):
            tab_to(page, ".listing a")
            with page.expect_navigation():
                page.keyboard.press("Enter")
        assert {len(cells(page, name)) for name in homework.values()} == {9}
        for name, value in homework.values().items():
            rows = np.reshape(value, (len(value), -1))
            for control, size in zip(("rows", "columns"), rows.shape, strict=True):
                tab_to(page, f'[data-name="{name}"] [data-{control}]')
                page.keyboard.type(str(size))
            tab_to(page, ".cells input")
            for row in rows:
                for entry in row:
                    page.keyboard.insert_text(f"{entry:.5g}")
                    page.keyboard.press("ArrowRight")
                page.keyboard.press("ArrowDown")
                for _ in row:
                    page.keyboard.press("ArrowLeft")
        tab_to(page, "[value=submit]")
        with page.expect_navigation():
            page.keyboard.press("Enter")
        assert "10 of 10 points" in page.locator("#outcome").inner_text()
    assert homework.scores == [1]


def test_pasted_blocks_are_kept_as_a_draft(site, visit):
    homework = Homework(site)
    with visit(homework.path, expected=["422"]) as page:
        paste(page, cell(page, "K_sys"), "K =\n\n   1.0e+05 *\n\n    1.5   -2\n    -2   4\n")
        paste(page, cell(page, "u"), "0,5\t1/3\r\n2 * 3\t4\r\n")
        paste(page, cell(page, "F_sys"), "[1 2; 3 4; 5 6; 7 8];")
        paste(page, cell(page, "N"), "[1 2] kN")
        cell(page, "reactions", 3).fill("7")
        page.get_by_text("Your draft is saved").wait_for()
        page.reload()
        assert cells(page, "K_sys") == ["1.5", "-2", "-2", "4"]
        assert cells(page, "u") == ["0,5", "1/3", "2 * 3", "4"]
        assert cells(page, "F_sys") == list("12345678")
        assert part(page, "N").locator("textarea").input_value() == "[1 2] kN"
        press(page, "Preview")
        assert part(page, "K_sys").locator("td").all_inner_texts() == [
            "150000",
            "−200000",
            "−200000",
            "400000",
        ]
        assert part(page, "u").locator("td").all_inner_texts() == ["0.5", "0.33333", "6", "4"]
        press(page, "Hand in")
        assert "A cell is empty" in part(page, "reactions").inner_text()
    assert not homework.scores


def test_a_lost_connection_and_a_double_click_lose_nothing(site, visit):
    homework = Homework(site)
    with visit(homework.path, expected=["ERR_INTERNET_DISCONNECTED"]) as page:
        page.context.set_offline(True)
        paste(page, cell(page, "u"), "[1; 2]")
        page.get_by_role("button", name="Hand in").click()
        page.get_by_text("Keep this page open").wait_for()
        page.context.set_offline(False)
        page.get_by_role("button", name="Hand in").dblclick()
        page.get_by_role("heading", name="Attempt 1").wait_for()
        assert cells(page, "u") == ["1", "2"]
    assert len(homework.scores) == 1


def test_homework_without_scripts(site, visit):
    homework = Homework(site)
    with visit(homework.path, java_script_enabled=False) as page:
        for name, text in homework.answers().items():
            page.locator(f'[name="{name}"]').fill(text)
        press(page, "Deutsch")
        press(page, "Abgeben")
        assert "10 von 10 Punkten" in page.locator("#outcome").inner_text()


def test_practice_on_a_phone(visit):
    sheet, element = mistaken(screened(families()["truss"], 5, 1), "rotation-sign")
    with visit(PRACTICE, locale="de-DE", **PHONE) as page:
        with page.expect_navigation():
            file = {"name": "blatt.txt", "mimeType": "text/plain", "buffer": "".join(sheet.values()).encode()}
            page.locator("[name=file]").set_input_files(file)
        press(page, "Prüfen")
        member = page.locator(f'#outcome [data-element="{element}"] polyline').first
        assert member.evaluate("line => getComputedStyle(line).strokeDasharray") != "none"
        press(page, "Lösung zeigen")
        assert page.locator("#solution svg").is_visible()
        assert page.evaluate("document.documentElement.scrollWidth") == PHONE["viewport"]["width"]
        page.get_by_role("link", name="Nächste Aufgabe zu diesem Fehler").click()
        page.wait_for_url("**aim=rotation-sign*seed=*")
