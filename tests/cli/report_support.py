"""What the tests of reports, baselines and CI recipes share."""

import functools
import json
import random
import struct

import jsonschema

from harness import ROOT

SMALL = ("-b", "classic", "--max-bytes", "256K")


@functools.cache
def validator(name):
    def closed(node):
        if "properties" in node and "type" in node:
            node.setdefault("additionalProperties", False)
        return node

    schemas = {path.name: json.loads(path.read_text(), object_hook=closed)
               for path in (ROOT / "schemas").glob("*.schema.json")}
    # A battery has a schema of its own.
    schemas["result.schema.json"]["properties"]["battery"]["additionalProperties"] = True
    schema = schemas[f"{name}.schema.json"]
    kind = jsonschema.validators.validator_for(schema)
    kind.check_schema(schema)
    return kind(schema, resolver=jsonschema.RefResolver("", schema, schemas))


def validate(document, name):
    """Checks against schemas/NAME.schema.json, and that the schema describes every key."""
    validator(name).validate(document)


def assert_holds_all_of(test, now, then, path=""):
    """Later releases may add keys to what was stored, and change nothing else."""
    if isinstance(then, dict):
        for key, value in then.items():
            assert_holds_all_of(test, now[key], value, f"{path}.{key}")
    elif isinstance(then, list):
        test.assertEqual(len(now), len(then), path)
        for ours, theirs in zip(now, then):
            assert_holds_all_of(test, ours, theirs, path)
    else:
        test.assertEqual(now, then, path)


def random_words(seed, count=1 << 16):
    generator = random.Random(seed)
    return [generator.getrandbits(32) for _ in range(count)]


def packed(words):
    return struct.pack(f"<{len(words)}I", *words)


def weakened(words, bit):
    """Sets `bit` in every eighth word."""
    return [word | (n % 8 == 0) << bit for n, word in enumerate(words)]
