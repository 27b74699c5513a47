"""Works out the formulas in a question's template. A formula can call only the functions that it is given."""

import ast
import operator
import re
import warnings
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import Any

from floorsim.files.codec import BOOLEANS
from floorsim.files.errors import InputError, Location
from floorsim.files.spelling import as_declared, unknown
from floorsim.market.typed_text import plain

Value = int | Decimal | str  # a count, a price or words; a bool is an int

_LONGEST = 400  # characters in a formula
_LARGEST = 10**15
_MOST_FILLED = 1_000_000  # characters that a question's formulas may write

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
    """The names and functions with which formulas are worked out."""

    def __init__(self, names: dict[str, Value], functions: Mapping[str, Callable[..., Value]]) -> None:
        self.names, self._functions = names, functions
        self._characters_written = 0

    def value(self, formula: object) -> Value:
        """Work out a formula. Raises FormulaError."""
        text = str(formula).strip()
        try:
            return self._evaluate(_parsed(text))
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
            return _BRACES.sub(lambda match: match[0][0] if match[1] is None else self._as_text(match[1]), template)
        if isinstance(template, dict):
            return {self.filled(key): self.filled(item) for key, item in template.items()}
        return [self.filled(item) for item in template] if isinstance(template, list) else template

    def _as_text(self, formula: str) -> str:
        words = as_text(self.value(formula))
        self._characters_written += len(words)
        if self._characters_written > _MOST_FILLED:
            raise FormulaError(formula, f"the question grows past {_MOST_FILLED:,} characters")
        return words

    def _evaluate(self, node: ast.expr) -> Value:
        match node:
            case ast.Constant(value=float()):
                return bounded(Decimal(str(node.value)))
            case ast.Constant(value=int() | str() as constant):
                return bounded(constant)
            case ast.Name(id=name) if name in self.names:
                return self.names[name]
            case ast.Name(id=name) if (declared := as_declared(name, self.names)) in self.names:
                return self.names[declared]
            case ast.Name(id=name) if name.casefold() in BOOLEANS:
                return BOOLEANS[name.casefold()]
            case ast.Name(id=name):
                raise ValueError(unknown("name", name, self.names))
            case ast.BinOp() if type(node.op) in _ARITHMETIC:
                left, right = self._evaluate(node.left), self._evaluate(node.right)
                if isinstance(left, str) or isinstance(right, str):
                    raise TypeError
                return bounded(_ARITHMETIC[type(node.op)](left, right))
            case ast.UnaryOp(op=ast.USub()):
                return self._evaluate(ast.BinOp(ast.Constant(0), ast.Sub(), node.operand))
            case ast.UnaryOp(op=ast.Not()):
                return not self._evaluate(node.operand)
            case ast.BoolOp():
                operands = map(self._evaluate, node.values)
                return all(operands) if isinstance(node.op, ast.And) else any(operands)
            case ast.IfExp():
                return self._evaluate(node.body if self._evaluate(node.test) else node.orelse)
            case ast.Compare() if all(type(op) in _COMPARISONS for op in node.ops):
                values = list(map(self._evaluate, (node.left, *node.comparators)))
                return all(_COMPARISONS[type(op)](*values[n : n + 2]) for n, op in enumerate(node.ops))
            case ast.Call(func=ast.Name(id=name), keywords=[]):
                if (name := as_declared(name, self._functions)) not in self._functions:
                    raise ValueError(unknown("function", name, self._functions))
                return bounded(self._functions[name](*map(self._evaluate, node.args)))
        raise ValueError("only arithmetic, comparisons, and, or, not, if and else are allowed")


def escape_braces(text: str) -> str:
    """Escape the braces in a text, so that none of it is taken for a formula."""
    return text.replace("{", "{{").replace("}", "}}")


def bounded(value: Value) -> Value:
    """Return the value, or raise ValueError if it is a number too large to work with."""
    if not isinstance(value, str) and not (value == value and -_LARGEST <= value <= _LARGEST):
        raise ValueError("is too large")
    return value


def as_text(value: Value) -> str:
    """A value as a question shows it: yes or no, 1,200, or 2.10."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value
    return f"{value:,}" if isinstance(value, int) else f"{value:,.2f}"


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
    """Rewrite a formula in Python's syntax, without the marks in $2.10 and 1,000.

    In brackets, 1,500 is two arguments, though 1,050 can only be one.
    """
    depth = 0

    def mend(match: re.Match[str]) -> str:
        nonlocal depth
        token = match[0]
        if token == "(":
            depth += 1
        elif token == ")":
            depth -= 1
        elif token[0].isdigit():
            return token.replace(",", "") if not depth or ",0" in token else token
        return token.lower() if token.isalpha() else token.removeprefix("$")

    return _TOKENS.sub(mend, text)
