import pytest

from periodicity import open_table


@pytest.fixture
def read(tmp_path):
    """Save text or bytes as a file, and open that."""

    def read(content, **options):
        path = tmp_path / "run.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return open_table(path, **options)

    return read
