"""A student does a lesson's tasks on a phone."""

SAYS = "(words) => deepAll('.verdict')[0].textContent.includes(words)"


def test_numbers_choices_and_goals_are_judged(visit):
    lab = visit("lesson=isoperimetric&step=2", phone=True)
    page = lab.page

    def answer(text, words):
        page.get_by_label("Your answer").fill(text)
        page.get_by_role("button", name="Check", exact=True).click()
        lab.wait(SAYS, words)

    def step(name):
        page.get_by_role("button", name=name).click()
        lab.settle()

    for text, words in (("1,5", "Right"), ("1.6", "Not yet"), (" 3/2", "Right"), ("much", "Type a number")):
        answer(text, words)
    assert not page.locator(".task .hint").is_visible()
    page.get_by_role("button", name="Hint").click()
    assert page.locator(".task .hint").is_visible()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    step("Next step")
    page.get_by_text("Swept volume is 10.883").wait_for()
    assert not page.evaluate(SAYS, "Reached")
    lab.set("tilt", "90")
    lab.wait(SAYS, "Reached")

    step("Next step")
    answer("6", "Mind the sign")
    answer("−6", "Right")
    step("Previous step")
    step("Next step")
    assert page.get_by_label("Your answer").input_value() == "−6"

    for _ in range(3):
        step("Next step")
    for choice, words in (("Near the axis", "Not yet"), ("Far from it", "Right")):
        page.get_by_role("button", name=choice).click()
        lab.wait(SAYS, words)
