"""The schema of case files, in a validator."""

import json
import tomllib

import jsonschema
import pytest


@pytest.fixture(scope="module")
def validator(jerky):
    schema = json.loads(jerky("schema"))
    jsonschema.Draft7Validator.check_schema(schema)
    return jsonschema.Draft7Validator(schema)


def changed(jerky, setting):
    case = tomllib.loads(jerky("init", "-"))
    for section, keys in tomllib.loads(setting).items():
        case.setdefault(section, {}).update(keys)
    return case


def test_every_case_of_the_repository_is_valid_and_a_typo_is_not(jerky, data, validator):
    files = [*data.rglob("*.toml"), *(data.parent / "tests/data").rglob("*.toml")]
    assert len(files) > 5
    for text in [jerky("init", "-"), *(file.read_text() for file in files)]:
        validator.validate(tomllib.loads(text))
        assert not validator.is_valid(tomllib.loads(text.replace("\ninitial_crack", "\ninitial_crak")))


@pytest.mark.parametrize(
    "setting",
    ["material.beta=inf", "time.steps='50*2'", "time.steps=2e1", "mesh.cells=['4*20',20]", "output.frames=1"],
)
def test_what_runs_is_valid(jerky, validator, setting):
    assert "valid" in jerky("check", "--set", setting)
    validator.validate(changed(jerky, setting))


def test_inf_is_valid_as_editors_pass_it_on(jerky, validator):
    case = changed(jerky, "")
    case["material"]["beta"] = None
    validator.validate(case)


@pytest.mark.parametrize(
    "setting",
    [
        "time.steps=0.5",
        "time.dt=0.1",
        "mesh.cells=[80]",
        "material.gamma=-1",
        "material.alpha=true",
        "solver.method='fast'",
        "output.frames=[-1]",
        "tables.a={columns=[1,2]}",
    ],
)
def test_typical_mistakes_are_not_valid(jerky, validator, setting):
    assert not validator.is_valid(changed(jerky, setting))
