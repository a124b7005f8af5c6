import shutil
import subprocess
from dataclasses import replace

import pytest
import soundfile

from tests.core.export.device import programs
from tests.needs import need_program
from voicebuilder.cli import main
from voicebuilder_core.errors import ProjectError
from voicebuilder_core.export.device import PRESETS, fit_device, write_package
from voicebuilder_core.export.device.package import RUNTIME


@pytest.fixture(scope="module")
def bare(own_voice):
    return fit_device(own_voice, replace(PRESETS["tiny"], text=False))


@pytest.mark.parametrize("kind", ["device", "bare"])
def test_the_readmes_command_writes_a_wav_file(request, kind, speak, tmp_path):
    device = request.getfixturevalue(kind)
    write_package(device, tmp_path)
    shutil.copy(speak, tmp_path)
    lines = (tmp_path / "README.md").read_text("utf-8").splitlines()
    command = next(line for line in lines if line.startswith("    ./speak"))
    subprocess.run(command, shell=True, cwd=tmp_path, check=True)
    samples, rate = soundfile.read(tmp_path / "out.wav")
    assert rate == device.rate and len(samples) > rate / 3 and samples.std() > 0.003


def test_notices_travel_and_the_name_stays_out_of_the_source(package):
    notice = (package / "NOTICE.txt").read_text("utf-8")
    assert all(part in notice for part in ("Zoë", "CC0", "Carnegie Mellon", "MIT License"))
    assert (RUNTIME.parents[3] / "LICENSE").read_text("utf-8").strip() in notice
    assert not any('"name"' in path.read_text("utf-8") for path in package.rglob("*.[chS]"))


def test_a_folder_of_other_files_is_refused(bare, tmp_path):
    (tmp_path / "Makefile").write_text("mine")
    with pytest.raises(ProjectError, match="holds other files"):
        write_package(bare, tmp_path)
    with pytest.raises(ProjectError, match="cannot be used as a folder"):
        write_package(bare, tmp_path / "Makefile")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_exporting_again_renews_the_c_array_and_keeps_other_files(bare, own_voice, tmp_path):
    write_package(fit_device(own_voice, PRESETS["tiny"]), tmp_path, c_array=True)
    (tmp_path / "main.c").write_text("mine")
    write_package(bare, tmp_path)
    numbers = (tmp_path / "voice_data.c").read_text().partition("{")[2].partition(",\n}")[0]
    assert bytes(map(int, numbers.split(","))) == bare.data
    assert (tmp_path / "main.c").read_text() == "mine"


def test_a_cmake_project_links_the_voice_and_reads_its_credit(compiler, bare, tmp_path):
    need_program("cmake")
    write_package(bare, tmp_path / "speech", c_array=True)
    (tmp_path / "CMakeLists.txt").write_text("""
        cmake_minimum_required(VERSION 3.13)
        project(product C)
        add_subdirectory(speech)
        target_compile_options(voicebuilder PRIVATE -O0)
        add_executable(product main.c)
        target_link_libraries(product voicebuilder voicebuilder_voice)
    """)
    (tmp_path / "main.c").write_text("""
        #include <stdio.h>
        #include "voice_data.h"
        #include "voicebuilder.h"
        static char work[VOICE_WORK_BYTES];
        int main(void) {
            vb_voice voice;
            vb_speaker *speaker;
            if (vb_open(&voice, voice_data, VOICE_BYTES)) return 1;
            if (vb_start(&speaker, &voice, work, sizeof work - 1) != VB_SMALL_BUFFER) return 2;
            if (vb_start(&speaker, &voice, work, sizeof work)) return 3;
            for (int field = VB_NAME; field <= VB_LICENCE; field++) puts(vb_about(&voice, field));
            return 0;
        }
    """)
    programs.checked(["cmake", "-B", "build"], folder=tmp_path)
    programs.checked(["cmake", "--build", "build", "--target", "product"], folder=tmp_path)
    printed = programs.checked([tmp_path / "build" / "product"]).stdout.decode()
    assert printed.splitlines() == [bare.source.name, "Zoë", "CC0"]


def test_the_phonemes_command_feeds_a_device_without_text(bare, speak, tmp_path, capsys):
    bare.source.save(tmp_path / "my.voice")
    write_package(bare, tmp_path / "out")
    with pytest.raises(SystemExit, match="0"):
        main(["phonemes", str(tmp_path / "my.voice"), "Go home. Now!"])
    strings = capsys.readouterr().out
    assert strings == "'g ow | 'hh ow m |.\n'n aw |!\n"
    spoken = programs.speak(speak, tmp_path / "out", strings, "--phonemes")
    assert len(spoken) == len(bare.speak("Go home. Now!"))
    refused = programs.run([speak, tmp_path / "out" / "voice.bin", "Go.", "-"])
    assert refused.returncode == 1 and b"Give it phonemes" in refused.stderr
