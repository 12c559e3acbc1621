"""The names, modules and files that a cell uses, as far as can be told without running it."""

import ast
import dis
import warnings
from dataclasses import dataclass, field
from types import CodeType

from .kernel.magics import plain_python

_Import = ast.Import | ast.ImportFrom
_MUTATING = {"append", "extend", "insert", "add", "update", "setdefault"}  # Methods.


@dataclass
class Code:
    reads: set[str] = field(default_factory=set)  # Names that it takes from earlier cells.
    binds: set[str] = field(default_factory=set)  # Names that it sets.
    mutates: set[str] = field(default_factory=set)  # Lists and the like that it changes in place.
    mentions: set[str] = field(default_factory=set)  # Every name in it.
    imported: dict[str, str] = field(default_factory=dict)  # Such as {"np": "numpy"}.
    modules: set[str] = field(default_factory=set)  # Full names of all that it imports.
    optional: set[str] = field(default_factory=set)  # Packages that it imports inside a `try`.
    calls: set[str] = field(default_factory=set)  # Such as "time.time", as written.
    strings: set[str] = field(default_factory=set)
    imports: list[str] = field(default_factory=list)  # The import statements at its top level.
    statements: list[str] = field(default_factory=list)  # The first line of each but imports.


def read_code(source: str) -> Code | None:
    """None if it is not Python."""
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(plain_python(source).source)
            compiled = compile(tree, "", "exec", ast.PyCF_ALLOW_TOP_LEVEL_AWAIT)
    except (SyntaxError, ValueError):
        return None
    code = Code(*_reads_and_binds(compiled))
    code.imports = [ast.unparse(s) for s in tree.body if isinstance(s, _Import)]
    lines = source.split("\n")
    for node in ast.walk(tree):
        if isinstance(node, ast.stmt) and not isinstance(node, _Import):
            code.statements.append(lines[node.lineno - 1])
        match node:
            case ast.Import() | ast.ImportFrom():
                _note_import(node, code)
            case ast.Try() | ast.With() if _ignores_errors(node):
                guarded = (s for s in node.body if isinstance(s, _Import))
                code.optional |= {_full_name(s, a).split(".")[0] for s in guarded for a in s.names}
            case ast.Name(name):
                code.mentions.add(name)
            case ast.Call(function):
                code.calls.add(ast.unparse(function))
            case ast.Constant(str(text)):
                code.strings.add(text)
            case ast.Subscript(ast.Name(name), _, ast.Store()):
                code.mutates |= {name} & code.reads
            case ast.Expr(ast.Call(ast.Attribute(ast.Name(name), method))) if method in _MUTATING:
                code.mutates |= {name} & code.reads
    return code


def _reads_and_binds(compiled: CodeType) -> tuple[set[str], set[str]]:
    """PRIVATE: CPython's bytecode, which has names in their order of use. Functions run later."""
    reads, binds, read_later = set[str](), set[str](), set[str]()
    for step in dis.get_instructions(compiled):
        if step.opname in ("STORE_NAME", "STORE_GLOBAL"):
            binds.add(step.argval)
        elif step.opname in ("LOAD_NAME", "LOAD_GLOBAL", "DELETE_NAME"):
            reads |= {step.argval} - binds
        elif isinstance(step.argval, CodeType):
            inner, _ = _reads_and_binds(step.argval)
            is_comprehension = step.argval.co_name.endswith(("comp>", "<genexpr>"))
            (reads if is_comprehension else read_later).update(inner - binds)
    return reads | (read_later - binds), binds


def _note_import(node: _Import, code: Code) -> None:
    for alias in node.names:
        code.modules.add(module := _full_name(node, alias))
        name = alias.asname or alias.name.partition(".")[0]
        if name in code.binds:  # Not within a function.
            is_whole = alias.asname or isinstance(node, ast.ImportFrom)
            code.imported[name] = module if is_whole else name


def _ignores_errors(block: ast.Try | ast.With) -> bool:
    return isinstance(block, ast.Try) or "suppress(" in ast.unparse(block.items[0])


def _full_name(node: _Import, alias: ast.alias) -> str:
    """A relative import keeps its leading dots, so that it names no package at the top level."""
    if isinstance(node, ast.Import):
        return alias.name
    return "." * node.level + ".".join(filter(None, [node.module, alias.name]))
