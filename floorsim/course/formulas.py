"""The arithmetic in a question's template. A formula is data, and can call only the functions that it is given."""

import ast
import operator
import re
import warnings
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import Any

from floorsim.files.errors import InputError, Location
from floorsim.files.spelling import spelt, suggest
from floorsim.market.typed_text import plain

Value = int | Decimal | str  # a count, a price or words; a truth is a count

_LONGEST, _LARGEST = 400, 10**15
_MOST_FILLED = 1_000_000  # characters that a question's formulas may write
_TRUTHS = {"true": True, "yes": True, "false": False, "no": False}
_SIGNS = str.maketrans({"×": "*", "÷": "/", "≤": "<=", "≥": ">=", "≠": "!=", "\n": " "})
_TOKENS = re.compile(
    r"""'[^']*'|"[^"]*"|[()]|\$(?=[\d.])|(?<![\w.,])[1-9]\d{0,2}(?:,\d{3})+(?!\d)|\b(?i:and|or|not|if|else)\b"""
)
_BRACES = re.compile(r"\{\{|\}\}|\{([^{}]*)\}")
_ARITHMETIC: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: lambda a, b: a // b if isinstance(a, int) and isinstance(b, int) and not a % b else Decimal(a) / b,
    ast.FloorDiv: lambda a, b: int(a // b),
    ast.Mod: operator.mod,
}
_COMPARISONS: dict[type, Callable[[Any, Any], bool]] = {
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}


class FormulaError(InputError):
    """A formula cannot be worked out. The message quotes the formula and gives the cause."""

    def __init__(self, formula: str, cause: str) -> None:
        super().__init__(Location(f'"{formula[:80]}"', value=formula), cause)


class Scope:
    def __init__(self, names: dict[str, Value], functions: Mapping[str, Callable[..., Value]]) -> None:
        self.names, self._functions = names, functions
        self._written = 0

    def value(self, formula: object) -> Value:
        text = str(formula).strip()
        try:
            return self._of(_parsed(text))
        except ArithmeticError as error:
            raise FormulaError(text, "divides by zero") from error
        except SyntaxError as error:
            raise FormulaError(text, "is no formula") from error
        except TypeError as error:
            raise FormulaError(text, "mixes words and numbers, or calls a function wrongly") from error
        except (ValueError, RecursionError) as error:
            raise FormulaError(text, str(error)) from error

    def filled(self, template: Any) -> Any:
        """Text, or a table of it, with each {formula} worked out. A doubled brace is a plain one."""
        if isinstance(template, str):
            return _BRACES.sub(lambda match: match[0][0] if match[1] is None else self._words(match[1]), template)
        if isinstance(template, dict):
            return {self.filled(key): self.filled(item) for key, item in template.items()}
        return [self.filled(item) for item in template] if isinstance(template, list) else template

    def _words(self, formula: str) -> str:
        words = written(self.value(formula))
        self._written += len(words)
        if self._written > _MOST_FILLED:
            raise FormulaError(formula, f"the question grows past {_MOST_FILLED:,} characters")
        return words

    def _of(self, node: ast.expr) -> Value:
        match node:
            case ast.Constant(value=float()):
                return bounded(Decimal(str(node.value)))
            case ast.Constant(value=int() | str() as constant):
                return bounded(constant)
            case ast.Name(id=name) if name in self.names:
                return self.names[name]
            case ast.Name(id=name) if (declared := spelt(name, self.names)) in self.names:
                return self.names[declared]
            case ast.Name(id=name) if name.casefold() in _TRUTHS:
                return _TRUTHS[name.casefold()]
            case ast.Name(id=name):
                raise ValueError(f'unknown name "{name}"{suggest(name, self.names)}')
            case ast.BinOp() if type(node.op) in _ARITHMETIC:
                left, right = self._of(node.left), self._of(node.right)
                if isinstance(left, str) or isinstance(right, str):
                    raise TypeError
                return bounded(_ARITHMETIC[type(node.op)](left, right))
            case ast.UnaryOp(op=ast.USub()):
                return self._of(ast.BinOp(ast.Constant(0), ast.Sub(), node.operand))
            case ast.UnaryOp(op=ast.Not()):
                return not self._of(node.operand)
            case ast.BoolOp():
                return (all if isinstance(node.op, ast.And) else any)(map(self._of, node.values))
            case ast.IfExp():
                return self._of(node.body if self._of(node.test) else node.orelse)
            case ast.Compare() if all(type(op) in _COMPARISONS for op in node.ops):
                values = list(map(self._of, (node.left, *node.comparators)))
                return all(_COMPARISONS[type(op)](*values[n : n + 2]) for n, op in enumerate(node.ops))
            case ast.Call(func=ast.Name(id=name), keywords=[]):
                if (name := spelt(name, self._functions)) not in self._functions:
                    raise ValueError(f'unknown function "{name}"{suggest(name, self._functions)}')
                return bounded(self._functions[name](*map(self._of, node.args)))
        raise ValueError("only arithmetic, comparisons, and, or, not, if and else are allowed")


def literal(text: str) -> str:
    """The template that gives this very text."""
    return text.replace("{", "{{").replace("}", "}}")


def bounded(value: Value) -> Value:
    """Raises ValueError if it is a number too large to work with."""
    if not isinstance(value, str) and not (value == value and -_LARGEST <= value <= _LARGEST):
        raise ValueError("is too large")
    return value


def written(value: Value) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value if isinstance(value, str) else f"{value:,}" if isinstance(value, int) else f"{value:,.2f}"


@lru_cache(maxsize=8192)
def _parsed(text: str) -> ast.expr:
    if len(text) > _LONGEST:
        raise ValueError(f"is longer than {_LONGEST} characters")
    with warnings.catch_warnings(action="ignore"):  # Python's, about its own syntax
        try:
            return ast.parse(_as_python(text), mode="eval").body
        except SyntaxError:
            return ast.parse(_as_python(plain(text).translate(_SIGNS).strip()), mode="eval").body


def _as_python(text: str) -> str:
    """Without the marks in $2.10 and 1,000. In brackets, 1,500 is two numbers, though 1,050 can only be one."""
    depth = 0

    def mend(match: re.Match[str]) -> str:
        nonlocal depth
        token = match[0]
        depth += (token == "(") - (token == ")")
        if token[0].isdigit():
            return token.replace(",", "") if not depth or ",0" in token else token
        return token.lower() if token.isalpha() else token.removeprefix("$")

    return _TOKENS.sub(mend, text)
