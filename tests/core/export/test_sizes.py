import pytest

from voicebuilder_core.errors import SettingsError
from voicebuilder_core.export.sizes import KB, format_size, parse_size


def test_sizes_are_read_as_people_write_them():
    written = ("48KB", " 48 kib ", "48k", "0xC000", "49152", "49152 bytes", ".046875M")
    assert {parse_size(text) for text in written} == {48 * KB}
    for text in ("", "1,5MB", "-4KB", "nan", "1e9", "48 KX"):
        with pytest.raises(SettingsError, match="not a size"):
            parse_size(text)


def test_sizes_are_shown_rounded_up():
    shown = [format_size(n) for n in (9, KB + 1, 1536 * KB, 1536 * KB + 1)]
    assert shown == ["9 bytes", "2 KB", "1.5 MB", "1.51 MB"]
