"""The names, modules and files that a cell uses, as far as can be told without running it."""

import ast
import warnings
from dataclasses import dataclass, field

from .kernel.magics import plain_python

_Scope = ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda | ast.ClassDef
_Import = ast.Import | ast.ImportFrom
_Comprehension = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp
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


def statement_lines(source: str) -> list[str]:
    """The first line of each statement but imports, or every line if the source is not Python."""
    lines, tree = source.split("\n"), _parsed(source)
    if tree is None:
        return lines
    statements = (node for node in ast.walk(tree) if isinstance(node, ast.stmt))
    return [lines[s.lineno - 1] for s in statements if not isinstance(s, _Import)]


def _parsed(source: str) -> ast.Module | None:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(plain_python(source).source)
    except (SyntaxError, ValueError):
        return None


def read_code(source: str) -> Code | None:
    """None if it is not Python."""
    if (tree := _parsed(source)) is None:
        return None
    code = Code()
    read_in_functions: set[str] = set()
    _trace_names(tree, code, read_in_functions)
    code.reads |= read_in_functions - code.binds
    code.imports = [ast.unparse(s) for s in tree.body if isinstance(s, _Import)]
    for node in ast.walk(tree):
        if isinstance(node, _Import):
            code.modules |= {_full_name(node, alias) for alias in node.names}
        elif isinstance(node, ast.Try) or (isinstance(node, ast.With) and _suppresses(node)):
            guarded = (s for s in node.body if isinstance(s, _Import))
            code.optional |= {_full_name(s, a).split(".")[0] for s in guarded for a in s.names}
        elif isinstance(node, ast.Name):
            code.mentions.add(node.id)
        elif isinstance(node, ast.Call):
            code.calls.add(ast.unparse(node.func))
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            code.strings.add(node.value)
    return code


def _trace_names(node: ast.AST, code: Code, read_in_functions: set[str]) -> None:
    """Visit nodes in the order in which they run. A function's body runs at some later time."""
    if isinstance(node, _Scope):
        read_in_functions |= _free_names(node)
        code.binds |= set() if isinstance(node, ast.Lambda) else {node.name}
        return
    if isinstance(node, _Comprehension):
        code.reads |= _free_names(node) - code.binds
        return
    children = list(ast.iter_child_nodes(node))
    match node:
        case ast.Import() | ast.ImportFrom():
            for alias in node.names:
                name = alias.asname or alias.name.partition(".")[0]
                whole = alias.asname or isinstance(node, ast.ImportFrom)
                code.imported[name] = _full_name(node, alias) if whole else name
                code.binds.add(name)
        case ast.Name(name, ast.Store()):
            code.binds.add(name)
        case ast.Name(name) | ast.AugAssign(ast.Name(name)):
            code.reads |= {name} - code.binds
        case ast.Assign() | ast.AnnAssign() | ast.NamedExpr():
            children.reverse()
        case ast.For():
            children[:2] = node.iter, node.target
        case ast.Subscript(ast.Name(name), _, ast.Store()):
            code.mutates.add(name)
        case ast.Expr(ast.Call(ast.Attribute(ast.Name(name), method))) if method in _MUTATING:
            code.mutates.add(name)
    for child in children:
        _trace_names(child, code, read_in_functions)


def _free_names(scope: ast.AST) -> set[str]:
    used, own = set(), set()
    waiting = list(ast.iter_child_nodes(scope))
    while waiting:
        node = waiting.pop()
        if isinstance(node, _Scope | _Comprehension):
            used |= _free_names(node)
            continue
        if isinstance(node, ast.arg):
            own.add(node.arg)
        elif isinstance(node, ast.Name):
            (own if isinstance(node.ctx, ast.Store) else used).add(node.id)
        waiting += ast.iter_child_nodes(node)
    return used - own


def _suppresses(block: ast.With) -> bool:
    return "suppress(" in ast.unparse(block.items[0])


def _full_name(node: _Import, alias: ast.alias) -> str:
    """A relative import keeps its leading dots, so that it names no package at the top level."""
    if isinstance(node, ast.Import):
        return alias.name
    return "." * node.level + ".".join(filter(None, [node.module, alias.name]))
