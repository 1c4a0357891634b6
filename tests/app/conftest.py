import pytest

from app.cli import main
from app.server import create_app


@pytest.fixture
def client(cache_folder):
    return create_app().server.test_client()


@pytest.fixture
def perchlab(cache_folder, capsys):
    """Run the command, and give its status, output and errors."""

    def run(*arguments):
        try:
            main([str(argument) for argument in arguments])
        except SystemExit as stop:
            return stop.code, *capsys.readouterr()
        return 0, *capsys.readouterr()

    return run
