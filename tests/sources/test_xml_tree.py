"""Finding elements, whatever namespaces a sender has put them in."""

import pytest

from builder.sources.xml_tree import find, find_all, name_of, parse_xml, text_of

PLAIN = '<Report><Info type="水位Level"><Value>1</Value><Value>2</Value></Info><Info/></Report>'
SPELLINGS = [
    PLAIN,
    PLAIN.replace("<Report>", '<Report xmlns="urn:a">').replace("<Info ", '<Info xmlns="urn:b" '),
    PLAIN.replace("<Report>", '<Report xmlns:eb="urn:c">').replace("Value>", "eb:Value>"),
]


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_path_matches_in_any_namespace(spelling):
    root = parse_xml(spelling.encode())
    assert name_of(root) == "Report"
    assert text_of(root, "Info[@type='水位Level']/Value") == "1"
    assert [text_of(value, ".") for value in find_all(root, ".//Value")] == ["1", "2"]
    assert [name_of(child) for child in find_all(root, "Info/*")] == ["Value", "Value"]
    assert find(root, "Value") is None
