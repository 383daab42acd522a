import pytest

from builder.system.cache import cache_folder
from tests.office import flood

pytestmark = pytest.mark.usefixtures("new_files_are_trusted")


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-9], lambda data: data[:50] + b"?" + data[51:]]
)
def test_a_damaged_cache_changes_nothing(office, damage):
    office.river().issue(flood(1), flood(2)).build()
    for path in cache_folder(office.out).rglob("*"):
        if path.is_file():
            path.write_bytes(damage(path.read_bytes()))
    (office.content / "bulletins/001.yaml").unlink()
    office.build(status=1)
    office.build("--forget")
    office.assert_same_as_fresh()
