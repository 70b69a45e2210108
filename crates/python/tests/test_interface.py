"""What is public stays. A line may be added to `interface.txt`, but none removed or changed.

`python test_interface.py > interface.txt` accepts an addition.
"""

import inspect
from pathlib import Path

import jerky

# Keywords that a function has gained since its release. Each has a line of its own, so that the released one stays.
GAINED = {"sweep": ["executor"]}


def signature(function, without=()):
    """Without annotations, whose text differs between versions of Python, and without private parameters."""
    parameters = inspect.signature(function).parameters.values()
    shown = [p for p in parameters if not p.name.startswith("_") and p.name not in without]
    return inspect.Signature([p.replace(annotation=p.empty) for p in shown])


def listing():
    for name in sorted(name for name in dir(jerky) if not name.startswith("_")):
        item = getattr(jerky, name)
        assert name in jerky.__all__
        if not inspect.isclass(item):
            gained = GAINED.get(name, [])
            yield f"def {name}{signature(item, gained)}"
            yield from (f"    *, {signature(item).parameters[keyword]}" for keyword in gained)
            continue
        yield f"class {name}({item.__base__.__name__})"
        yield from (f"    {attribute}" for attribute in inspect.get_annotations(item) if attribute[0] != "_")
        for member, value in vars(item).items():
            if not member.startswith("_") or (name, member) == ("Case", "__init__"):
                assert member == "__init__" or value.__doc__
                yield f"    def {member}{signature(value)}" if inspect.isfunction(value) else f"    {member}"


def test_the_public_names():
    assert list(listing()) == Path(__file__).with_name("interface.txt").read_text().splitlines()


if __name__ == "__main__":
    print(*listing(), sep="\n")
