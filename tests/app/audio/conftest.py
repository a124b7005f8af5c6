from tests.app.audio.fake_device import device  # noqa: F401
