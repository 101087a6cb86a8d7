"""Reads a text line by line, and begins a new statement at each name that is given a value."""

from collections.abc import Iterator

from grader.errors import refusal
from grader.reading.statements.captions import caption_in, columns_in
from grader.reading.statements.heads import Head, Lexicon, head_in, is_known, listed_names
from grader.reading.statements.leads import Lead, is_prose, lead_of, only_names_units
from grader.reading.statements.sessions import shown_by, without_prompt
from grader.reading.statements.statement import Name, Statement
from grader.reading.tokens import tokens_of
from grader.reading.tokens.token import (
    CLOSERS,
    COMMENT,
    NEWLINE,
    NUMBERS,
    OPENERS,
    WORD,
    Token,
    Tokens,
    depth_change,
    holds,
    stripped,
    token_at,
    without,
)
from grader.reading.words import table, words

MOST_LINES = 10_000
MOST_CHARACTERS = 1_000_000

_RELATIONS = frozenset({"=", ":", "→", "←"})
_LINE_END = Token(NEWLINE, NEWLINE)
_FAR_BACK = 60  # Tokens before a sign that are searched for its name.


def statements_in(text: str, lexicon: Lexicon, first_line: int = 1) -> list[Statement]:
    """The first has no name, and holds what stands before any."""
    if len(text) > MOST_CHARACTERS:
        raise refusal("characters", most=MOST_CHARACTERS)
    if len(text) > MOST_LINES and _filled_lines(text) + text.count("=") > MOST_LINES:
        raise refusal("lines", most=MOST_LINES)
    splitter = _Splitter(lexicon)
    for line in _lines(tokens_of(text, first_line)):
        splitter.take(line)
    return splitter.finished()


def _filled_lines(text: str) -> int:
    return sum(map(bool, text.splitlines()))


def _lines(tokens: Tokens) -> Iterator[Tokens]:
    start = 0
    for end in [at for at, token in enumerate(tokens) if token.kind == NEWLINE]:
        yield tokens[start:end]
        start = end + 1
    yield tokens[start:]


class _Splitter:
    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._statements = [Statement([], 0)]
        self._defined: set[str] = set()
        self._hints: list[Tokens] = []
        self._depth = 0  # Of the brackets that the last statement has left open.
        self._is_filled = False  # Whether it has numbers.
        self._earlier: dict[Statement, Tokens] = {}  # The member of a chain before its last.

    @property
    def _last(self) -> Statement:
        return self._statements[-1]

    def finished(self) -> list[Statement]:
        """In `u = [1 2] = K\\F` the last member is no value, so the one before it counts."""
        for statement, earlier in self._earlier.items():
            if (
                not statement.has_numbers
                and not holds(statement.tokens, {"/"})
                and holds(earlier, {"[", "{"})
            ):
                statement.tokens = earlier
        return self._statements

    def take(self, line: Tokens) -> None:
        line, is_typed = without_prompt(line)
        if line and line[0].kind == COMMENT:
            return
        if is_typed:
            self._begin([], token_at(line, 0).at)
        if holds(line, _RELATIONS) and self._take_statements(line):
            pass
        elif is_typed:
            self._take_command(line)
        elif self._depth or not holds(line, {WORD}) or not self._take_words(line):
            self._extend(line)
        self._last.tokens.append(_LINE_END)

    def _begin(self, names: list[Name], at: int, is_aside: bool = False) -> None:
        self._defined.update(name.text for name in self._last.names)
        self._statements.append(Statement(names, at, is_aside=is_aside, hints=self._hints))
        self._hints, self._depth, self._is_filled = [], 0, False

    def _extend(self, tokens: Tokens) -> None:
        self._last.tokens += tokens
        for token in tokens:
            self._depth = max(self._depth + depth_change(token), 0)
            self._is_filled = self._is_filled or token.kind in NUMBERS

    def _take_command(self, command: Tokens) -> None:
        """What follows a request to show a part is that part."""
        head = head_in(shown_by(command), self._lexicon)
        if head and not head.lead and is_known(head.name.text, self._lexicon):
            self._last.names.append(head.name)

    def _take_words(self, line: Tokens) -> bool:
        """A line without an equals sign may be a caption, the header of a table, or a remark on the next line."""
        if only_names_units(line) and self._looks_ahead(line):
            self._hints.append(line)
        elif caption := caption_in(line, self._lexicon, self._defined, self._is_in_table):
            self._begin([caption.name], line[0].at, caption.is_aside)
            self._extend(caption.value)
        elif not self._awaits_value and (columns := columns_in(line, self._lexicon)):
            self._begin(columns, line[0].at, is_aside=True)
            self._extend(line)
        else:
            return False
        return True

    def _looks_ahead(self, line: Tokens) -> bool:
        return line[-1].kind == ":" and self._is_filled

    @property
    def _awaits_value(self) -> bool:
        return not self._is_filled and any(self._lexicon.meaning(name.text) for name in self._last.names)

    @property
    def _is_in_table(self) -> bool:
        """Whether a row that starts with a label is one more row of the last statement."""
        is_part = not self._last.names or any(self._lexicon.meaning(name.text) for name in self._last.names)
        has_ended = self._is_filled and [token.kind for token in self._last.tokens[-2:]] == [NEWLINE] * 2
        is_first_of_many = len(self._statements) == 1 and self._lexicon.part("dofs") is not None
        return is_part and not has_ended and not is_first_of_many and not self._is_closed

    @property
    def _is_closed(self) -> bool:
        return token_at(stripped(self._last.tokens[:20], {NEWLINE}), 0).kind == "[" and not self._depth

    def _take_statements(self, line: Tokens) -> bool:
        start = 0
        for at in _relations(line):
            before = line[max(start, at - _FAR_BACK) : at]
            skipped = line[start : at - len(before)]
            if self._take_relation(skipped, before, line[at], line[at + 1 : at + 4], opens_line=not start):
                start = at + 1
        if start:
            self._extend(line[start:])
        return start > 0

    def _take_relation(
        self, skipped: Tokens, before: Tokens, sign: Token, after: Tokens, opens_line: bool
    ) -> bool:
        """Whether `sign` gives a value to what stands before it."""
        opens_line = opens_line and not skipped and not (self._depth and holds(before, CLOSERS - {")"}))
        if sign.kind == "=" and self._take_list(before, opens_line, sign.at):
            return True
        head = head_in(before, self._lexicon) if before else None
        if (
            head
            and self._may_name(head, sign, after)
            and self._take_head(head, skipped, before, sign, opens_line)
        ):
            return True
        if sign.kind != "=" or (not before and token_at(after, 0).kind == "="):
            return False
        self._take_member(skipped + before, opens_line and bool(before), sign.at)
        return True

    def _take_list(self, before: Tokens, opens_line: bool, at: int) -> bool:
        listed = listed_names(before) if len(before) > 2 else ()
        if not listed or is_prose(before[0]) or (not opens_line and before[0].kind not in OPENERS):
            return False
        if opens_line and not self._awaits_value:
            self._begin([], at)
        self._last.listed, self._last.tokens = listed, []
        return True

    def _may_name(self, head: Head, sign: Token, after: Tokens) -> bool:
        """A colon or an arrow follows many words that are no names."""
        name, is_valued = head.name.text, token_at(without(after, {"-", "+"}), 0).kind in NUMBERS | OPENERS
        if name in ("dtype", "shape"):
            return False
        if name[0].isdigit():
            return is_valued and token_at(head.lead, len(head.lead) - 1).kind in ("", ",", ";", *OPENERS)
        if sign.kind == "=":
            return True
        is_single = not without(head.lead, {*OPENERS, "-"}) and is_valued and not head.name.heading
        if sign.kind != ":":
            return (
                is_valued and (is_known(name, self._lexicon) or is_single) and not is_prose(Token(WORD, name))
            )
        is_unit = token_at(head.lead, len(head.lead) - 1).kind in NUMBERS and bool(head.lead[-1].gap)
        return (
            (is_known(name, self._lexicon) and not is_unit)
            or is_single
            or name.split()[0].lower() in words("thing")
        )

    def _take_head(self, head: Head, skipped: Tokens, before: Tokens, sign: Token, opens_line: bool) -> bool:
        if head.name.text in table("program")["unnamed"] and not self._is_filled:
            return True
        if not head.lead and not opens_line and self._last.names and self._is_chain:
            self._last.names.append(head.name)
            return True
        lead = lead_of(head.lead, before[len(head.lead)].gap, self._lexicon, opens_line)
        if lead is Lead.FORMULA or (lead is Lead.VALUE and not self._follows_a_value(head)):
            return False
        holds_from = (
            self._last.at if _is_afterthought(head.lead) or (self._last.holds_from and not opens_line) else 0
        )
        rows = self._rows_above() if opens_line and token_at(before, 0).line == sign.line else []
        if not opens_line:
            self._extend(skipped + _without_conjunction(head.lead))
        elif only_names_units(head.lead):
            self._hints.append(head.lead)
        self._begin([head.name], sign.at, lead is Lead.ASIDE)
        self._last.holds_from = self._statements[-2].holds_from or holds_from if holds_from else 0
        self._extend(rows)
        self._is_chain = sign.kind == "="
        return True

    _is_chain = False

    def _follows_a_value(self, head: Head) -> bool:
        """Whether `5 N2 =` ends one statement and begins another, or is a product."""
        name, last = head.name.text, self._last.names[-1].text if self._last.names else ""
        if not last or not is_known(last, self._lexicon) or self._lexicon.part(name):
            return True
        owners = self._lexicon.owners
        if head.lead[-1].kind not in NUMBERS | CLOSERS:
            return True
        if owners(name):
            return (
                not owners(last)
                or not set(owners(name)).isdisjoint(owners(last))
                or head.lead[-1].kind == "]"
            )
        return head.lead[-1].kind in NUMBERS and name not in self._defined

    def _take_member(self, member: Tokens, opens_line: bool, at: int) -> None:
        """Of a chain of equalities the last member counts. An equation on a new line is none of it."""
        if opens_line and not self._awaits_value and (self._is_filled or self._last.names):
            self._begin([], at)
            return
        self._earlier[self._last] = self._last.tokens + member
        self._last.tokens, self._last.listed = [], ()
        self._depth, self._is_filled = 0, False

    def _rows_above(self) -> Tokens:
        """Takes the rows of a matrix whose name stands beside its middle from the statement before."""
        lines = list(_lines(self._last.tokens[-400:-1]))
        count = 0
        while count < len(lines) and _is_indented_row(lines[-1 - count]):
            count += 1
        above = token_at(lines[-1 - count], 0) if count < len(lines) else None
        is_continued = above and above.kind and holds(lines[-1 - count], {"[", "|"})
        if (
            not count
            or is_continued
            or self._depth
            or self._awaits_value
            or (count == len(lines) and self._last.names)
        ):
            return []
        length = sum(len(line) + 1 for line in lines[-count:])
        if self._last.names and not holds(self._last.tokens[:-length], NUMBERS):
            return []
        self._last.tokens, rows = self._last.tokens[:-length], self._last.tokens[-length:]
        return rows


def _is_indented_row(line: Tokens) -> bool:
    return (
        len(line) > 2
        and len(line[0].gap) > 2
        and (line[0].kind, line[-1].kind) in (("[", "]"), ("|", "|"), ("(", ")"))
    )


def _relations(line: Tokens) -> Iterator[int]:
    """Where the signs stand that may give a value: outside brackets, or in those that open a value."""
    depth, is_opening = 0, True
    for at, token in enumerate(line):
        if token.kind in _RELATIONS and not depth:
            yield at
            is_opening = True
        elif token.kind in OPENERS:
            depth += not is_opening or depth > 0
        else:
            depth -= depth > 0 and token.kind in CLOSERS
            is_opening = False


def _is_afterthought(lead: Tokens) -> bool:
    return token_at(lead, len(lead) - 1).word in words("afterthought")


def _without_conjunction(lead: Tokens) -> Tokens:
    joining = words("conclusion", "afterthought") | {"and", "und", "the", "for"}
    while lead and (lead[-1].word in joining or lead[-1].kind in (",", ";", "⇒", "|", "&", '"', "(")):
        lead = lead[:-1]
    return lead
