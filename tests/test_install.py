"""perchlab, installed outside the checkout as a user would."""

import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path
from urllib.request import urlopen

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import perchlab
from tests import serving

ROOT = Path(__file__).parents[1]
SHIPPED = ("app", "engine", "perchlab", "assets", "pyproject.toml", "README.md", "LICENSE")
NOTEBOOK = """
import perchlab
result = perchlab.simulate(perchlab.load_scenario("small-cycles"))
print(perchlab.__version__, perchlab.plot(result).data[0].name)
try:
    result.to_df()
except ImportError as error:
    print(str(error).split(",")[0])
"""


def call(*command, **options):
    return subprocess.run(command, check=True, text=True, capture_output=True, **options)


def uv(*arguments):
    call(sys.executable, "-m", "uv", *arguments)


@pytest.fixture
def source(tmp_path):
    folder = tmp_path / "source"
    shutil.copytree(
        ROOT,
        folder,
        ignore=lambda at, names: [
            name for name in names if (Path(at) == ROOT and name not in SHIPPED) or name == "__pycache__"
        ],
    )
    return folder


def wheel(source):
    uv("build", "--out-dir", source.parent / "dist", source)  # by way of the source archive
    return next((source.parent / "dist").glob("*.whl"))


def git_url(source):
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.org")
    for arguments in (("init",), ("add", "."), (*identity, "commit", "-m", "Test")):
        call("git", *arguments, cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.slow
@pytest.mark.timeout(600)  # on a new machine it downloads every dependency
def test_installed_copies_run_a_scenario_and_serve_the_page(source, tmp_path):
    packages, home = [wheel(source), git_url(source)], tmp_path / "env"
    program, env = home / "bin" / "perchlab", os.environ | {"PERCHLAB_CACHE_DIR": str(tmp_path)}
    env.pop("PYTHONDONTWRITEBYTECODE", None)  # or each process would compile every library that it imports
    # The first copy has one small kernel to compile, and takes the rest from the checkout, whose source is the same.
    perchlab.simulate(perchlab.load_scenario("small-cycles")).summary  # noqa: B018
    shutil.copytree(serving.COMPILED, tmp_path / "compiled", ignore=shutil.ignore_patterns("*._lengths-*"))
    uv("venv", "--python", sys.executable, home)
    for package in packages:
        uv("pip", "install", "--python", home, "-c", ROOT / "requirements.txt", package)

        run = call(program, "run", "small-cycles", "--json", "--no-cache", env=env, cwd=tmp_path)
        assert ("Compiling" in run.stderr) == (package == packages[0])
        assert json.loads(run.stdout)["summary"]["period"] == 2
        with serving.server(env, program=program, cwd=tmp_path, wait=False) as server:
            assert "assets/frame.css" in urlopen(server.url).read().decode()
            assert b".control" in urlopen(server.url + "assets/frame.css").read()
            assert "javascript" in urlopen(server.url + "assets/explore/explorer.mjs").headers["Content-Type"]
        assert list(home.glob("lib/*/site-packages/app/lessons/built_in/*.toml"))
        drawn = call(home / "bin" / "python", "-c", NOTEBOOK, env=env, cwd=tmp_path)
        assert drawn.stdout.splitlines() == [f"{perchlab.__version__} Newborns", "to_df needs pandas"]

        uv("pip", "uninstall", "--python", home, "perchlab")  # the libraries stay, with their bytecode
        assert not program.exists()
        assert [path for top in SHIPPED[:3] for path in home.glob(f"lib/*/site-packages/{top}")] == []


def test_every_package_that_the_source_imports_is_declared_and_internals_are_bounded():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = [
        each for name, its in project["optional-dependencies"].items() if name != "test" for each in its
    ]
    declared = {}
    for each in map(Requirement, [*project["dependencies"], *extras]):
        for name in (each.name, *each.extras):
            declared.setdefault(canonicalize_name(name), each.specifier)
    imported = {
        name
        for path in (path for top in SHIPPED[:3] for path in (ROOT / top).rglob("*.py"))
        for name in re.findall(
            r"^\s*(?:from (?=\S+ import )|import (?=[\w.]+(?: as \w+)?$))(\w+)", path.read_text("utf-8"), re.M
        )
    }
    others = imported - sys.stdlib_module_names - set(SHIPPED)
    assert len(others) > 15
    assert {name for name in others if canonicalize_name(name) not in declared} == set()
    assert ("3.0.3" in declared["flask"], "3.1.0" in declared["waitress"], "0.99" in declared["numba"]) == (
        False,
    ) * 3
