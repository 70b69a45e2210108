"""The schema of case files, in a validator."""

import json
import tomllib

import jsonschema


def test_the_schema_takes_the_examples_and_refuses_a_typo(jerky, data):
    schema = json.loads(jerky("schema"))
    jsonschema.Draft7Validator.check_schema(schema)
    validator = jsonschema.Draft7Validator(schema)
    for text in [jerky("init", "-"), *(file.read_text() for file in data.glob("*.toml"))]:
        validator.validate(tomllib.loads(text))
        assert not validator.is_valid(tomllib.loads(text.replace("\ngamma", "\ngama")))
