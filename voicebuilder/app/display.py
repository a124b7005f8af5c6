"""Why a window cannot open on Linux, in words that name the way out."""

import ctypes
import os
import re
import sys

# What Qt and its X11 plug-in link against, and the Debian package that holds each.
_PACKAGES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libzstd.so.1": "libzstd1",
    "libX11.so.6": "libx11-6",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb.so.1": "libxcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}
_WITHOUT_WINDOW = "The commands work without a window: see voicebuilder --help."

NO_DISPLAY = (
    "There is no display to open the app on: neither DISPLAY nor WAYLAND_DISPLAY is set. "
    f"Start it from a desktop, or over ssh -X. {_WITHOUT_WINDOW}"
)


def has_display() -> bool:
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform != "linux" or any(os.environ.get(name) for name in names)


def why_qt_failed(complaint: str) -> str:
    """`complaint` is Qt's own, which blames libxcb-cursor0 whatever the cause."""
    if sys.platform == "linux":
        if missing := [package for name, package in _PACKAGES.items() if not _loads(name)]:
            return (
                "The app cannot open, as libraries that Qt needs are missing. On Debian and Ubuntu "
                f"run: sudo apt install {' '.join(missing)}"
            )
        if found := re.search(r"could not connect to display (\S+)", complaint):
            return (
                f'The app cannot connect to the display "{found[1]}". Check DISPLAY, and that '
                f"you may use that display. {_WITHOUT_WINDOW}"
            )
    return f"The app cannot open, as Qt does not start. {_WITHOUT_WINDOW} Qt says: {complaint}"


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
