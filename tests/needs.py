"""What a test needs of the machine. Without it the test fails, and says what to install."""

import shutil

import pytest


def need(present, *packages):
    """packages: Debian's names for what is missing unless `present`."""
    if not present:
        pytest.fail(
            f"This test needs {', '.join(packages)}. `./run test` installs that where there is "
            "apt; elsewhere, install it by hand.",
            pytrace=False,
        )


def need_program(program, package=None):
    need(shutil.which(program), package or program)
