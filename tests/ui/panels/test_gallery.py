from netflow_gui.ui.common.resources import examples, examples_by_topic
from netflow_gui.ui.common.theme import LIGHT


def test_every_example_is_under_one_topic():
    topics = examples_by_topic()
    listed = [example.file for each in topics.values() for example in each]
    assert sorted(listed) == sorted(example.file for example in examples())
    assert "waterworks.netflow" in [example.file for example in topics["Maximum flow"]]


def test_the_gallery_welcomes_only_the_first_start(new_user):
    user = new_user()
    gallery = user.window.gallery
    assert not gallery.cards
    user.window.start(None)
    user.wait()
    assert gallery.isVisible() and not user.canvas.isVisible()

    card = gallery.cards[1]
    user.qtbot.waitUntil(lambda: LIGHT in card.pictures)
    picture = card.pictures[LIGHT].toImage()
    middle = picture.width() // 2
    assert len({picture.pixel(middle, y) for y in range(picture.height())}) > 2
    assert not gallery.cards[-1].pictures, "only the cards in view are drawn"

    user.push(card.example.title)
    user.wait()
    assert user.canvas.hasFocus() and user.network.extras.title == card.example.title
    user.press("Ctrl+G")
    assert gallery.isVisible()
    user.press("Esc")
    assert user.canvas.isVisible()
    user.window.close()

    later = new_user()
    later.window.start(None)
    later.wait()
    assert later.canvas.isVisible() and not later.window.gallery.cards
