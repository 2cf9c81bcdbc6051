import os
import re
import shutil
import subprocess
import tomllib

import gate
import installer
import pytest
from environment import CHECKOUT, SetupError
from product import PACKAGING

posix_only = pytest.mark.skipif(os.name == "nt", reason="uses a shell script")


def archive_of(script, folder):
    program = folder / "malaria-planner" / "malaria-planner"
    program.parent.mkdir()
    program.write_text(f"#!/bin/sh\n{script}\n")
    program.chmod(0o755)
    return shutil.make_archive(str(folder / "program"), "gztar", folder, "malaria-planner")


@posix_only
def test_self_test_runs_without_python_from_an_awkward_folder(tmp_path):
    seen = tmp_path / "seen.txt"
    gate.check_self_test(archive_of(f'echo "$0|$1|$(command -v python3 python)" > "{seen}"', tmp_path))
    assert re.fullmatch(r".*/Província de São Tomé/.*\|self-test\|\n", seen.read_text(encoding="utf-8"))


@posix_only
@pytest.mark.parametrize(
    ("script", "expected"), [("exit 3", "status 3"), ("/bin/chmod u+w .; echo > notes.log", "own folder: notes.log")]
)
def test_a_faulty_program_fails_the_build(script, expected, tmp_path):
    with pytest.raises(SetupError, match=expected):
        gate.check_self_test(archive_of(script, tmp_path))


@pytest.mark.parametrize(("limit", "expected"), [("MOST_UNPACKED", "MB unpacked"), ("MOST_PACKED", "MB packed")])
def test_an_oversized_program_fails_the_build(limit, expected, tmp_path, monkeypatch):
    (tmp_path / "file").write_bytes(b"12345")
    monkeypatch.setattr(gate, limit, 4)
    with pytest.raises(SetupError, match=expected):
        gate.check_sizes(tmp_path, tmp_path / "file")


def test_the_checksum_is_the_published_one_for_abc(tmp_path):
    (tmp_path / "a.zip").write_bytes(b"abc")
    gate.write_checksum(tmp_path / "a.zip")
    digest = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
    assert (tmp_path / "a.zip.sha256").read_bytes() == f"{digest}  a.zip\n".encode()


def test_the_uninstaller_names_each_file_and_empties_folders_first(tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib" / "a$b.dll").touch()
    assert installer.removal_commands(tmp_path) == 'Delete "$INSTDIR\\lib\\a$$b.dll"\nRMDir "$INSTDIR\\lib"\n'


def test_every_dependency_is_pinned_by_name_and_version_alone():
    lines = [line for line in (PACKAGING / "constraints.txt").read_text().splitlines() if not line.startswith("#")]
    assert all(re.fullmatch(r"[a-z0-9-]+==[\w.]+", line) for line in lines)
    required = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    names = {re.match(r"[\w-]+", requirement)[0].lower().replace("_", "-") for requirement in required}
    assert names <= {line.partition("==")[0] for line in lines}


@posix_only
def test_the_menu_entry_points_at_this_copy_and_can_be_removed(tmp_path):
    program = shutil.copytree(PACKAGING / "linux", tmp_path / "100% clé")
    (program / "malaria-planner.png").touch()
    variables = {**os.environ, "XDG_DATA_HOME": str(tmp_path / "data")}
    entry = tmp_path / "data/applications/malaria-planner.desktop"
    subprocess.run([program / "add-to-menu.sh"], env=variables, check=True)
    assert f'Exec="{tmp_path}/100%% clé/malaria-planner" %F\n' in entry.read_text(encoding="utf-8")
    subprocess.run([program / "add-to-menu.sh", "--remove"], env=variables, check=True)
    assert not entry.exists()
