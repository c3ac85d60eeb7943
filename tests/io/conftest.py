import pytest

import deplib


@pytest.fixture
def read(tmp_path):
    """Read text or bytes as a file."""

    def read(content, name="jobs.csv", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return deplib.read(tmp_path / name, **options)

    return read
