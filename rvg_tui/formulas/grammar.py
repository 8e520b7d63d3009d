"""The one grammar, and how its rules become trees. Importing this loads Lark."""

import re
from collections.abc import Iterable
from functools import cache
from typing import Any

import lark

from rvg_tui.basics.errors import quoted
from rvg_tui.formulas.calls import Call, Term, Token
from rvg_tui.formulas.errors import ParseError
from rvg_tui.formulas.tree import Apply, ComparisonChain, Conditional, Defined, Draw, Name, Node, Number

# A distribution's name takes a bracket that follows it: LALR settles that conflict by shifting.
_GRAMMAR = r"""
?start: formula | IS_CALL call -> second | IS_CHOICES choices -> second

?formula: given | (definition SEMICOLON)+ given -> defined | (definition SEMICOLON)* definition -> defined
definition: DEFINED either
?given: either | either GIVEN either -> given
?either: both | either OR both -> binary
?both: chain | both AND chain -> binary
?chain: sum | sum (RELATION sum)+ -> chain
?sum: product | sum SIGN product -> binary
?product: signed | product TIMES signed -> binary | product power{worded} -> implied
?signed: power{atom} | SIGN signed -> signed
?power{first}: marked{first} | marked{first} POWER signed -> binary
?marked{first}: first | marked{first} FACTORIAL -> factorial | marked{first} RAISED -> raised
?atom: worded | NUMBER -> number
?worded: CONSTANT -> number
    | NAME -> name
    | call -> draw
    | OPEN given CLOSE -> second
    | OPEN_BAR sum CLOSE_BAR -> absolute
    | ROOT atom -> root
    | FUNCTION OPEN either (COMMA argument)* CLOSE -> function
?argument: either | KEYWORD either -> definition

call: MODEL | MODEL OPEN value (COMMA value)* CLOSE
value: (TEXT | PLUS | STAR | group)* -> text
group: OPEN (TEXT | PLUS | STAR | COMMA | group)* CLOSE -> text
choices: term (PLUS term)*
term: factor (STAR factor)*
factor: (TEXT | COMMA | group)* -> text

%declare IS_CALL IS_CHOICES SEMICOLON DEFINED GIVEN OR AND RELATION SIGN TIMES POWER FACTORIAL RAISED NUMBER
%declare CONSTANT NAME OPEN CLOSE OPEN_BAR CLOSE_BAR ROOT FUNCTION COMMA KEYWORD MODEL TEXT PLUS STAR
"""
_NAMED = re.compile(r"\s*([^\W\d]\w*)\s*=(.*)", re.DOTALL)


def parse(tokens: Iterable[Token], text: str) -> Any:
    parser = _parser().parse_interactive()
    last = None
    try:
        for kind, written, at in tokens:
            parser.feed_token(lark.Token(kind, written, at))
            last = kind
        kind, at = "$END", len(text)
        return parser.feed_token(lark.Token(kind, "", at))
    except lark.UnexpectedToken as error:
        if "NUMBER" in error.expected:
            raise ParseError("a number, a name or a bracket is missing", at) from None
        if kind == "NUMBER":
            raise ParseError("an operator is missing", at, "Write * for a product.") from None
        advice = "Write decimals with a point." if (last, kind) == ("NUMBER", "COMMA") else ""
        raise ParseError(f"{quoted(text[at : at + 1])} is out of place", at, advice) from None


@cache
def _parser() -> lark.Lark:
    return lark.Lark(_GRAMMAR, parser="lalr", lexer="basic", transformer=_Trees())


@lark.v_args(inline=True)
class _Trees(lark.Transformer):
    def second(self, _: Any, inside: Any, *__: Any) -> Any:
        return inside[0] if type(inside) is tuple else inside

    def defined(self, *parts: Any) -> Node:
        definitions = tuple(part for part in parts if isinstance(part, tuple))
        return Defined(definitions, parts[-1] if isinstance(parts[-1], Node) else Name(definitions[-1][0]))

    def definition(self, name: Any, value: Node) -> tuple[str, Node]:
        return str(name), value

    def given(self, event: Node, bar: Any, condition: Node) -> Node:
        return Conditional(event, condition, at=bar.start_pos)

    def chain(self, *parts: Any) -> Node:
        return ComparisonChain(tuple(map(str, parts[1::2])), parts[::2], at=parts[1].start_pos)

    def binary(self, left: Node, operator: Any, right: Node) -> Node:
        return Apply(str(operator), (left, right), at=operator.start_pos)

    def implied(self, left: Node, right: Node) -> Node:
        return Apply("*", (left, right), at=right.at)

    def signed(self, sign: Any, operand: Node) -> Node:
        return operand if sign == "+" else Apply("negative", (operand,), at=sign.start_pos)

    def factorial(self, operand: Node, mark: Any) -> Node:
        return Apply("factorial", (operand,), at=mark.start_pos)

    def raised(self, base: Node, exponent: Any) -> Node:
        return Apply("^", (base, self.number(exponent)), at=exponent.start_pos)

    def number(self, token: Any) -> Node:
        return Number(float(token), at=token.start_pos)

    def name(self, token: Any) -> Node:
        return Name(str(token), at=token.start_pos)

    def draw(self, placed_call: tuple[Call, int]) -> Node:
        return Draw(placed_call[0], at=placed_call[1])

    def absolute(self, bar: Any, operand: Node, _: Any) -> Node:
        return Apply("abs", (operand,), at=bar.start_pos)

    def root(self, sign: Any, operand: Node) -> Node:
        return Apply("sqrt", (operand,), at=sign.start_pos)

    def function(self, name: Any, *parts: Any) -> Node:
        arguments = tuple(part for part in parts if isinstance(part, Node))
        keywords = tuple(part for part in parts if isinstance(part, tuple))
        return Apply(str(name), arguments, keywords, at=name.start_pos)

    def call(self, name: Any, *parts: Any) -> tuple[Call, int]:
        """A value may hold commas, as in `values=1,2,3`: it runs on until the next name."""
        pieces = list(parts[1::2])
        if pieces and not pieces[-1].strip():
            pieces.pop()
        positional: list[str] = []
        named: dict[str, str] = {}
        key = None
        for piece, before in zip([] if pieces == [""] else pieces, parts[::2], strict=False):
            if pair := _NAMED.fullmatch(piece):
                key = pair[1]
                if key in named:
                    raise ParseError(f"{key} is given twice, the second time", before.start_pos + 1)
                named[key] = pair[2]
            elif key is None:
                positional.append(_unquoted(piece))
            else:
                named[key] += "," + piece
        values = tuple((key, _unquoted(value)) for key, value in named.items())
        return Call(name.strip(), tuple(positional), values), name.start_pos

    def text(self, *parts: str) -> str:
        return "".join(parts)

    def choices(self, *parts: Any) -> list[Term]:
        return list(parts[::2])

    def term(self, *parts: str) -> Term:
        return Term("".join(parts[:-2]).strip() if len(parts) > 1 else None, parts[-1].strip())


def _unquoted(text: str) -> str:
    text = text.strip()
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] and text[0] in "\"'" else text
