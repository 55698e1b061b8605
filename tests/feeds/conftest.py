import pytest

from antlib import feeds


@pytest.fixture
def read(tmp_path):
    """Save a text, and read it as a feed."""

    def saved_and_read(text, name="feed.txt", saved_as="utf-8", **options):
        (tmp_path / name).write_bytes(text.encode(saved_as))
        return feeds.read(tmp_path / name, **options)

    return saved_and_read
