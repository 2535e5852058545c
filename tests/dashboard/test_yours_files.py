"""A file's choices on Yours belong to its curve."""

from tests.dashboard.test_yours_drawing import TWO, with_uploader


def test_a_new_table_starts_afresh():
    async def steps(page, send):
        await send("pasted.txt", "x,y,z\n0,0,0\n3,0,1\n3,4,2\n")
        await send(columns="x,y", ends="arc")
        page.model.smooth = 2.0
        file = await send("pasted.txt", "x,y,z\n0,0,0\n3,0,0\n3,0,4\n")
        assert (file["columns"], file["ends"], page.model.smooth) == ("", "auto", 0)
        assert page.model.result().curve.length == 12

    with_uploader(steps)


def test_undo_brings_back_each_curve_with_its_own_choices():
    async def steps(page, send):
        model, desk = page.model, page.live.memory["desk"]
        await send("two.csv", TWO)
        made = [await send(columns="u,v")]
        made += [await send(columns="u,v", index=1), await send(columns="u,v", index=1, ends="open")]
        made += [await send(columns="u,v", index=1, ends="arc"), await send("other.csv", "0 0\n3 0\n3 4")]
        model.choose_preset("A flat heart")
        assert desk.current(model) is None
        for file in made[::-1]:
            assert await send(move=-1) == file
        assert await send(move=1) == made[1]
        assert (await send(columns="v,u", index=1))["name"] == "two.csv"

    with_uploader(steps)
