from playwright.sync_api import expect

import elastica as el
from tests.browser.driver import PATIENCE
from tests.browser.test_yours import shows_text, wait_for_length
from tests.io.test_deciding import PEOPLE


def test_a_files_choice_is_one_click_and_stays_with_its_curve(visit):
    lab, patience = visit("page=yours"), {"timeout": 1000 * PATIENCE}
    picker, notes = lab.page.locator("input[type=file]"), lab.page.locator(".uploader .notes")
    columns, tens = lab.page.get_by_label("Columns", exact=True), PEOPLE / "numbered-by-tens.csv"

    # At the defaults Reset changes no value, and must still take the error away.
    for leave in (lambda: lab.press("Reset"), lambda: lab.preset("A flat heart")):
        picker.set_input_files(PEOPLE / "tree.swc")
        shows_text(notes, "branches")
        leave()
        expect(notes).to_be_empty(**patience)

    picker.set_input_files(tens)
    shows_text(notes, "column 0 could be an index")
    notes.get_by_role("button", name="Column 0 is x").click()
    wait_for_length(lab, *el.io.decode(tens.read_bytes(), tens.name, columns="0,1,2").curves)
    notes.get_by_role("button", name="Choose again").click()
    notes.get_by_role("button", name="Column 0 is an index").click()
    (ring,) = el.io.decode(tens.read_bytes(), tens.name, columns="1,2").curves
    wait_for_length(lab, ring)
    expect(columns).to_have_value("1,2", **patience)

    picker.set_input_files(PEOPLE / "slot.dxf")
    wait_for_length(lab, *el.read(PEOPLE / "slot.dxf"))
    expect(columns).to_be_hidden(**patience)
    lab.page.get_by_role("button", name="Undo").click()
    wait_for_length(lab, ring)
    expect(columns).to_have_value("1,2", **patience)
    expect(lab.page.locator(".uploader .name")).to_have_text(tens.name, **patience)
