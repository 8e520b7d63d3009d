"""The one grammar, and how its rules become trees. Importing this loads Lark."""

from collections.abc import Iterable
from functools import cache
from typing import Any

import lark

from rvg_tui.basics.errors import quote
from rvg_tui.formulas.errors import ParseError
from rvg_tui.formulas.tree import Apply, ComparisonChain, Conditional, Defined, Name, Node, Number
from rvg_tui.formulas.vocabulary import Token

_GRAMMAR = r"""
?start: given | (definition SEMICOLON)+ given -> statements | (definition SEMICOLON)* definition -> statements
definition: DEFINED either
?given: either | either GIVEN either -> given
?either: both | either OR both -> binary
?both: chain | both AND chain -> binary
?chain: sum | sum (RELATION sum)+ -> chain
?sum: product | sum SIGN product -> binary
?product: signed | product TIMES signed -> binary | product power{non_numeral} -> implied_product
?signed: power{atom} | SIGN signed -> apply_sign
?power{first}: postfix{first} | postfix{first} POWER signed -> binary
?postfix{first}: first | postfix{first} FACTORIAL -> factorial | postfix{first} SUPERSCRIPT -> superscript
?atom: non_numeral | NUMBER -> number
?non_numeral: CONSTANT -> number
    | NAME -> name
    | DRAW -> draw
    | OPEN given CLOSE -> bracket
    | OPEN_BAR sum CLOSE_BAR -> absolute
    | ROOT atom -> root
    | call
    | FUNCTION_POWER call -> function_power
call: FUNCTION OPEN either (COMMA argument)* CLOSE -> function
?argument: either | KEYWORD either -> definition

%declare SEMICOLON DEFINED GIVEN OR AND RELATION SIGN TIMES POWER FACTORIAL SUPERSCRIPT NUMBER
%declare CONSTANT NAME OPEN CLOSE OPEN_BAR CLOSE_BAR ROOT FUNCTION FUNCTION_POWER COMMA KEYWORD DRAW
"""


def parse(tokens: Iterable[Token], text: str) -> Node:
    parser = _parser().parse_interactive()
    last = None
    try:
        for kind, value, at in tokens:
            parser.feed_token(lark.Token(kind, value, at))
            last = kind
        kind, at = "$END", len(text)
        return parser.feed_token(lark.Token(kind, "", at))
    except lark.UnexpectedToken as error:
        if "NUMBER" in error.expected:
            raise ParseError("a number, a name or a bracket is missing", at) from None
        if kind == "NUMBER":
            advice = "Write * for a product, or ^ for a power."
            raise ParseError("an operator is missing", at, advice) from None
        advice = "Write decimals with a point." if (last, kind) == ("NUMBER", "COMMA") else ""
        raise ParseError(f"{quote(text[at : at + 1])} is out of place", at, advice) from None


@cache
def _parser() -> lark.Lark:
    return lark.Lark(_GRAMMAR, parser="lalr", lexer="basic", transformer=_TreeBuilder())


@lark.v_args(inline=True)
class _TreeBuilder(lark.Transformer):
    def bracket(self, _: Any, inside: Node, __: Any) -> Node:
        return inside

    def statements(self, *parts: Any) -> Node:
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

    def implied_product(self, left: Node, right: Node) -> Node:
        return Apply("*", (left, right), at=right.at)

    def apply_sign(self, sign: Any, operand: Node) -> Node:
        return operand if sign == "+" else Apply("negative", (operand,), at=sign.start_pos)

    def factorial(self, operand: Node, mark: Any) -> Node:
        return Apply("factorial", (operand,), at=mark.start_pos)

    def superscript(self, base: Node, exponent: Any) -> Node:
        return Apply("^", (base, self.number(exponent)), at=exponent.start_pos)

    def function_power(self, exponent: Any, call: Node) -> Node:
        return self.superscript(call, exponent)

    def number(self, token: Any) -> Node:
        return Number(float(token), at=token.start_pos)

    def name(self, token: Any) -> Node:
        return Name(str(token), at=token.start_pos)

    def draw(self, token: Any) -> Node:
        return token.value

    def absolute(self, bar: Any, operand: Node, _: Any) -> Node:
        return Apply("abs", (operand,), at=bar.start_pos)

    def root(self, sign: Any, operand: Node) -> Node:
        return Apply("sqrt", (operand,), at=sign.start_pos)

    def function(self, name: Any, *parts: Any) -> Node:
        arguments = tuple(part for part in parts if isinstance(part, Node))
        keywords = tuple(part for part in parts if isinstance(part, tuple))
        return Apply(str(name), arguments, keywords, at=name.start_pos)
