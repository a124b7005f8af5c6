from dataclasses import replace

import pytest

from tests.app.audio.fake_device import device  # noqa: F401
from voicebuilder.app.listen.page import ListenPage
from voicebuilder.app.session import Session


@pytest.fixture(scope="session")
def voice(voice):
    """The expert panel has blocks to show only for a method that solves them."""
    return replace(voice, default_method="trajectory")


@pytest.fixture
def session(qapp, voice):
    session = Session()
    session.set_voice(voice)
    return session


@pytest.fixture
def page(qtbot, session, device):  # noqa: F811
    page = ListenPage(session)
    qtbot.addWidget(page, before_close_func=ListenPage.shutdown)
    page.resize(1080, 690)
    page.show()
    qtbot.waitUntil(lambda: page.ready, timeout=120_000)
    return page
