"""YAML 1.2, as Quarto reads it. To PyYAML, which reads 1.1, `no` is false and 1:30 is 90."""

import re
from copy import deepcopy
from functools import lru_cache
from typing import Any

import yaml

# The types of unquoted values in the core schema. Any other is text.
_TYPES = {
    "null": r"~|null|Null|NULL|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?[0-9]+|0o[0-7]+|0x[0-9a-fA-F]+",
    "float": r"[-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?"
    r"|[-+]?\.(inf|Inf|INF)|\.(nan|NaN|NAN)",
    "merge": "<<",
}


class _Loader(yaml.SafeLoader):
    yaml_implicit_resolvers: dict[Any, Any] = {}  # noqa: RUF012


class _Dumper(yaml.SafeDumper):
    """Quotes text that either version would read as something else, since Pandoc reads 1.1."""


def _integer(_: yaml.SafeLoader, node: yaml.Node) -> int:
    return int(node.value, 0 if node.value.startswith(("0o", "0x")) else 10)


for _name, _pattern in _TYPES.items():
    for _class in (_Loader, _Dumper):
        _class.add_implicit_resolver(
            f"tag:yaml.org,2002:{_name}", re.compile(rf"(?:{_pattern})\Z"), None
        )
_Loader.add_constructor("tag:yaml.org,2002:int", _integer)
_Loader.add_constructor("!expr", lambda _, node: {"value": node.value, "tag": "!expr"})


def load(text: str) -> Any:
    return deepcopy(_parsed(text))


@lru_cache(1000)  # A build reads each cell's options several times.
def _parsed(text: str) -> Any:
    return yaml.load(text, _Loader)


def dump(value: Any) -> str:
    return yaml.dump(value, Dumper=_Dumper, allow_unicode=True, sort_keys=False, width=10**6)
