import json

import jsonschema
import yaml

from builder.drafting.schemas import SCHEMAS, schema_text
from tests.drafts import read_yaml
from tests.office import ROOT


def test_the_editors_schemas_accept_the_demonstration_and_reject_a_slip():
    for name, pattern in SCHEMAS.items():
        validator = jsonschema.Draft202012Validator(json.loads(schema_text(name)))
        for path in (ROOT / "content").glob(pattern):
            validator.validate(yaml.safe_load(path.read_text("utf-8")))
            assert not validator.is_valid(read_yaml(path) | {"levle": 3})
