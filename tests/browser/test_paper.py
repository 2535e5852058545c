"""The gallery, the way from figure to figure, and Shape's further answers."""


def test_the_gallery_leads_to_a_figure_and_on_to_the_next(visit):
    reader = visit("gallery=1")
    reader.wait("deepAll('.stills a svg path').length")
    assert reader.page.locator(".stills a").count() == 23 and reader.query["gallery"] == "1"
    reader.page.get_by_role("link", name="Figure 8").click()
    reader.settle()
    assert reader.query["figure"] == "8" and "gallery" not in reader.query
    reader.page.locator(".viewport").first.hover()
    reader.page.keyboard.press("PageDown")
    reader.settle()
    assert reader.page.locator("h1").inner_text().startswith("Figure 9.") and reader.coloured_pixels() > 1000
    reader.page.go_back()
    reader.wait("labFrame().chrome.lesson.step === 8")


def test_a_figure_of_charts_takes_the_scenes_place_until_the_scene_is_asked_for(visit):
    reader = visit("figure=14", phone=True)
    assert [mark["name"] for mark in reader.chart(3) if mark["name"]] == ["circle", "trefoil", "generic"]
    assert not reader.page.locator(".scene-root").is_visible()
    reader.set("peers", False)
    reader.wait("labScene().drawn")
    reader.page.locator(".viewport").first.scroll_into_view_if_needed()
    assert reader.coloured_pixels() > 100


def test_shape_folds_its_diagnostics_and_opens_another_elastica_by_a_click(visit):
    visitor = visit("page=shape&area=6&volume=1.5")
    residual = visitor.page.get_by_text("Force residual", exact=True)
    assert not residual.is_visible()
    visitor.press("More numbers")
    assert residual.is_visible()
    visitor.set("others", True)
    row = visitor.page.get_by_role("row", name="3-fold, 2 times round")
    row.wait_for()
    _, length, index = row.get_by_role("cell").all_inner_texts()
    row.get_by_role("cell").last.click()
    visitor.wait("labFrame().state.values.q === '3'")
    visitor.settle()
    assert (visitor.readouts["Length L"], visitor.readouts["Ways to shorten (index)"]) == (length, index)
    assert index == "2" and row.get_attribute("aria-current") == "true"
