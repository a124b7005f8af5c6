"""What every registered format must do, and a toy format that is registered here alone."""

import shlex
from dataclasses import dataclass, fields, replace

import numpy as np
import pytest

from tests.core.export.toy_format import ToyFormat, toy_format  # noqa: F401
from voicebuilder_core import (
    ExportSettings,
    ProjectError,
    SettingsError,
    export_voice,
    load_voice,
    synthesize,
)
from voicebuilder_core.export.exporting import draft_export, write_export
from voicebuilder_core.export.options import Choice, checked_values
from voicebuilder_core.export.registry import FORMATS, all_options, asked_as
from voicebuilder_core.export.request import ExportRequest, chosen_format

pytestmark = pytest.mark.usefixtures("toy_format")

TEXT = "Please enter your number."


@pytest.fixture(params=[*FORMATS, ToyFormat.name])
def export_format(request):
    return FORMATS[request.param]


@pytest.fixture
def path(export_format, tmp_path):
    return tmp_path / "Zoë's voices" / export_format.suggested_name("ann")


def drafted(voice, export_format, **common):
    values = checked_values(export_format.options, {})
    return draft_export(voice, ExportRequest(export_format, values, **common))


def files(path):
    return [path] if path.is_file() else [own for own in path.rglob("*") if own.is_file()]


def test_it_is_found_by_its_name_and_each_option_has_a_value(export_format):
    switch = {export_format.name: True} if export_format.variant_of else {}
    found, values = chosen_format(asked_as(export_format), switch)
    assert found is export_format
    assert list(values) == [option.name for option in export_format.options]
    assert None not in values.values()
    for choice in (option for option in export_format.options if isinstance(option, Choice)):
        for name, preset in choice.presets.items():
            assert name in choice.titles and preset.keys() <= values.keys()


def test_no_two_options_have_one_name_or_flag():
    options = all_options()
    assert len({own.name for own in options}) == len({own.flag for own in options}) == len(options)


def test_what_is_written_is_what_was_drafted(voice, export_format, path):
    draft = drafted(voice, export_format)
    write_export(draft, path)
    assert path.suffix == (export_format.suffix or "")
    assert path.is_file() == bool(export_format.suffix)
    assert np.array_equal(draft.read_back(path), draft.speak(None))
    assert str(path) in shlex.split(draft.usage(path))
    sizes = [own.stat().st_size for own in files(path)]
    assert max(sizes) <= draft.summary.size_bytes <= sum(sizes)
    write_export(draft, path)
    assert [own.stat().st_size for own in files(path)] == sizes


def test_it_keeps_the_pace_and_loudness_of_each_method_that_it_holds(voice, export_format):
    for method in export_format.models(voice):
        draft = drafted(voice, export_format, method=method)
        heard = draft.speak(TEXT)
        source = synthesize(replace(voice, default_method=method), TEXT)
        assert draft.summary.method == method
        assert len(heard) / draft.summary.rate == pytest.approx(len(source) / voice.rate, rel=0.1)
        assert abs(20 * np.log10(heard.std() / source.std())) < 3


def test_a_method_that_it_cannot_hold_is_refused_or_gives_way(voice, export_format):
    with pytest.raises(SettingsError, match='no method "whistling"'):
        drafted(voice, export_format, method="whistling")
    units = replace(voice, models={"units": voice.model("units")}, default_method="units")
    summary = drafted(units, export_format).summary
    says_so = any("usually speaks by" in note for note in summary.notes)
    assert summary.method in export_format.models(units)
    assert says_so == (summary.method != "units")


def test_a_silent_voice_is_not_written(voice, export_format, path):
    model = voice.model("hmm")
    spectrum = model.acoustic.streams["spectrum"].gaussians
    means = spectrum.means.copy()
    means[:, 0, 0] -= 20
    acoustic = model.acoustic.with_gaussians({"spectrum": replace(spectrum, means=means)})
    silent = replace(voice, models={"hmm": replace(model, acoustic=acoustic)}, default_method="hmm")
    with pytest.raises(ProjectError, match=r"not written.*makes no sound"):
        write_export(drafted(silent, export_format), path)
    assert not path.exists()


@pytest.mark.parametrize("name", FORMATS)
def test_a_disk_that_spoils_the_export_is_noticed(voice, name, tmp_path):
    draft = drafted(voice, FORMATS[name])

    def write_half(path):
        draft.write(path)
        for file in files(path):
            file.write_bytes(file.read_bytes()[: file.stat().st_size // 2])

    with pytest.raises(ProjectError, match="cannot be read back"):
        write_export(replace(draft, write=write_half), tmp_path / "out")


def test_a_new_format_exports_through_the_api(voice, tmp_path):
    @dataclass(frozen=True)
    class ToySettings(ExportSettings):
        shout: bool = False

    summary = export_voice(voice, tmp_path / "a.toy", ExportSettings("toy", method="gp"))
    assert (summary.method, load_voice(tmp_path / "a.toy").name) == ("gp", "small")
    export_voice(voice, tmp_path / "a.toy", ToySettings("toy", shout=True))
    assert load_voice(tmp_path / "a.toy").name == "SMALL"
    with pytest.raises(SettingsError, match='"shout" is for the format toy, not for device'):
        ToySettings("device", shout=True)
    with pytest.raises(SettingsError, match='"gv" is for the format htsvoice, not for toy'):
        ToySettings("toy", gv=False)


def test_the_released_settings_keep_their_order():
    released = (
        "format name credit licence method festival gv preset "
        "flash_bytes ram_bytes instructions_per_second text c_array"
    )
    assert [field.name for field in fields(ExportSettings)] == released.split()
