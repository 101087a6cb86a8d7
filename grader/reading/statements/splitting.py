"""Reads a text line by line, and begins a new statement at each name that is given a value."""

from grader.errors import refusal
from grader.reading.statements.captions import caption_in, caption_in_comment, columns_in
from grader.reading.statements.drafts import Draft, lines_in
from grader.reading.statements.heads import Head, Lexicon, head_in, id_of_thing, is_known, listed_names
from grader.reading.statements.leads import Lead, end_of_value, is_afterthought, is_sum, lead_of, parted
from grader.reading.statements.prefaces import Prefaces, mentions, weight_under
from grader.reading.statements.relations import RELATIONS, gives_value, relations_in
from grader.reading.statements.sessions import shown_by, without_prompt
from grader.reading.statements.statement import Name, Statement, Weight
from grader.reading.tokens import tokens_of
from grader.reading.tokens.speech import is_prose, only_names_units
from grader.reading.tokens.token import (
    CLOSERS,
    COMMENT,
    NUMBER,
    NUMBERS,
    OPENERS,
    WORD,
    Token,
    Tokens,
    first_of,
    holds,
    kinds_of,
)
from grader.reading.words import table

MOST_LINES = 10_000
MOST_CHARACTERS = 1_000_000

_FAR_BACK = 60  # Tokens before a sign that are searched for its name.
_MOST_CHAINED = 50  # Names for one value, which is read for each.
_LONGEST_SUBJECT = 4  # Tokens in `At node 2:`, which leaves the heading above it in force.
_LONE_NAMES = ([WORD], [WORD, "(", NUMBER, ")"], [WORD, "[", NUMBER, "]"])


def statements_in(
    text: str, lexicon: Lexicon, first_line: int = 1, is_field: bool = False
) -> list[Statement]:
    """The first has no name, and holds what stands before any. In the field of a part, that is its value."""
    if len(text) > MOST_CHARACTERS:
        raise refusal("characters", most=MOST_CHARACTERS)
    if len(text) > MOST_LINES and sum(map(bool, text.splitlines())) + text.count("=") > MOST_LINES:
        raise refusal("lines", most=MOST_LINES)
    splitter = _Splitter(lexicon, is_field)
    for line in _with_names_joined(lines_in(tokens_of(text, first_line))):
        splitter.take(line)
    return [draft.finish() for draft in splitter.drafts]


def _with_names_joined(lines: list[Tokens]) -> list[Tokens]:
    """A line may break between a name and its equals sign."""
    found: list[Tokens] = []
    for line in lines:
        starts_with_sign = len(line) > 1 and line[0].kind == "=" != line[1].kind
        if starts_with_sign and found and kinds_of(found[-1]) in _LONE_NAMES:
            found[-1] = found[-1] + line
        else:
            found.append(line)
    return found


class _Splitter:
    def __init__(self, lexicon: Lexicon, is_field: bool) -> None:
        self._draft = Draft(Statement([], 0), names_a_part=is_field, is_chain=is_field)
        self.drafts = [self._draft]
        self._lexicon = lexicon
        self._defined: set[str] = set()
        self._prefaces = Prefaces(lexicon)
        self._is_set_off = True  # By an empty line above.

    def take(self, line: Tokens) -> None:
        line, is_command = without_prompt(line)
        if first_of(line).kind == COMMENT:
            self._take_comment(line[0])
            return
        if is_command:
            self._take_command(line)
        elif not (self._take_relations(line) or self._take_words(line)):
            self._take_heading(line)
            self._draft.extend(line)
        elif not self._draft.names_a_part and mentions([line], "factoring"):
            self._prefaces.take_line(line, is_below_value=False)
        self._draft.end_line()
        self._prefaces.end_line(is_empty=not line)
        self._is_set_off = not line

    def _begin(self, names: list[Name], at: int, is_aside: bool = False) -> None:
        self._defined.update(name.text for name in self._draft.statement.names)
        names_a_part = any(self._lexicon.meaning(name.text) for name in names)
        self._draft = Draft(
            Statement(names, at, weight=Weight.ASIDE if is_aside else Weight.PLAIN), names_a_part
        )
        self.drafts.append(self._draft)

    def _take_heading(self, line: Tokens) -> None:
        draft = self._draft
        is_value = draft.awaits_value and holds(line, NUMBERS)
        if not draft.depth:
            self._prefaces.take_line(
                line, is_below_value=is_value or (draft.has_numbers and not self._is_set_off)
            )

    def _give_prefaces(self, name: Name) -> None:
        """Gives the statement that has just begun the words before it, which may set it aside or put it first."""
        statement, earlier = self._draft.statement, self.drafts[-2]
        if (announcement := self._prefaces.announcement()) and earlier.has_numbers:
            earlier.give_up(announcement)
        if prefaces := self._prefaces.of(name.text):
            statement.prefaces, statement.weight = prefaces, weight_under(prefaces, statement.weight)

    @property
    def _is_in_table(self) -> bool:
        """Whether a row that starts with a label is one more row of the last statement."""
        return self._draft.names_a_part and not self._draft.has_ended

    def _take_comment(self, comment: Token) -> None:
        if (
            not self._is_in_table
            and not self._draft.depth
            and (name := caption_in_comment(comment, self._lexicon))
        ):
            self._begin([name], comment.at, is_aside=True)
            self._draft.end_line()

    def _take_command(self, command: Tokens) -> None:
        """What a program prints after a part's name, or after a formula for it, is that part."""
        at = first_of(command).at
        self._begin([], at)
        if not self._take_relations(command):
            head = head_in(shown_by(command), self._lexicon)
            if head and not head.lead and is_known(head.name.text, self._lexicon):
                self._begin([head.name], at)
        elif self._draft.names_a_part and _is_formula(self._draft.statement.tokens):
            self._begin(self._draft.statement.names, at)

    def _take_words(self, line: Tokens) -> bool:
        """A line without an equals sign may be a caption, the header of a table, or a remark on the next line."""
        if self._draft.depth or not holds(line, {WORD}):
            return False
        if caption := caption_in(line, self._lexicon, self._defined, self._is_in_table):
            self._take_caption(line, caption.name, caption.value, caption.is_aside)
        elif not self._draft.awaits_value and (columns := columns_in(line, self._lexicon)):
            self._begin(columns, line[0].at, is_aside=True)
            self._draft.extend(line)
        else:
            return False
        return True

    def _take_caption(self, line: Tokens, name: Name, value: Tokens, is_aside: bool) -> None:
        if len(line) == 1 and only_names_units([Token(WORD, "in"), *line]):  # N is newtons too.
            self._draft.extend(line)
        self._begin([name], line[0].at, is_aside)
        self._draft.extend(value)
        if first_of(value).kind in NUMBERS | {"[", "|", "{"}:
            self._give_prefaces(name)
        else:
            self._prefaces.take_line(line, is_below_value=False)

    def _take_relations(self, line: Tokens) -> bool:
        """Whether the line gives anything a value."""
        start = 0
        for at in relations_in(line) if holds(line, RELATIONS) else ():
            before = line[start:at]
            opens_line = not start and not self._draft.goes_on_in(before)
            if self._take_relation(before, line[at], line[at + 1 : at + 4], opens_line):
                start = at + 1
        if start:
            self._draft.extend(line[start:])
            self._end_title(line[start:])
        return start > 0

    def _end_title(self, rest: Tokens) -> None:
        """A name with a colon has a value like any other, or heads the lines below."""
        title, self._draft.title = self._draft.title, []
        if title and self._draft.has_numbers:
            self._give_prefaces(self._draft.statement.names[0])
        elif title and (
            len(title) > _LONGEST_SUBJECT or not id_of_thing(self._draft.statement.names[0].text)
        ):
            self._take_heading(title + rest)

    def _take_relation(self, before: Tokens, sign: Token, after: Tokens, opens_line: bool) -> bool:
        if sign.kind == "=" and self._take_list(before, opens_line, sign.at):
            return True
        near = before[-_FAR_BACK:]
        if near and (head := head_in(near, self._lexicon)) and gives_value(sign, head, after, self._lexicon):
            head = head._replace(lead=before[: -len(near)] + head.lead)
            if self._take_further_name(head, opens_line) or self._take_head(
                head, [*before, sign], opens_line
            ):
                return True
        is_rule = not before and first_of(after).kind == "="
        if sign.kind == "=" and not is_rule:
            self._take_member(before, opens_line, sign.at)
        return sign.kind == "=" and not is_rule

    def _take_list(self, before: Tokens, opens_line: bool, at: int) -> bool:
        listed = listed_names(before) if len(before) > 2 else ()
        if not listed or is_prose(before[0]) or (not opens_line and before[0].kind not in OPENERS):
            return False
        if opens_line and not self._draft.awaits_value:
            self._begin([], at)
        self._draft.begin_member([])
        self._draft.statement.listed = listed
        return True

    def _take_further_name(self, head: Head, opens_line: bool) -> bool:
        """`N1 = N3 = 5` and `N5 = -N6 = 7`, and MATLAB's `ans =` below a request."""
        if head.name.text in table("program")["unnamed"] and not self._draft.has_numbers:
            return True
        is_chained = self._draft.is_chain and 0 < len(self._draft.statement.names) < _MOST_CHAINED
        if opens_line or not is_chained or kinds_of(head.lead) not in ([], ["-"]):
            return False
        negation = [head.lead[0].as_sign("×"), *tokens_of("-1", head.lead[0].line)] if head.lead else []
        self._draft.statement.names.append(head.name._replace(heading=head.name.heading or negation))
        return True

    def _take_head(self, head: Head, written: Tokens, opens_line: bool) -> bool:
        """`written` runs from the head's lead to its sign."""
        lead, sign = lead_of(head, self._lexicon, opens_line), written[-1]
        if lead is Lead.FORMULA or (lead is Lead.VALUE and not self._begins_anew(head)):
            return False
        earlier = self._draft
        rows = earlier.give_up_rows() if opens_line else []
        title = self._take_lead(head.lead, opens_line)
        follows_aside = not opens_line and earlier.statement.is_aside and earlier.has_numbers
        self._begin([head.name], sign.at, lead is Lead.ASIDE or follows_aside)
        if sign.kind == ":" and (opens_line or title) and not self._is_entry(head.name.text):
            self._draft.title = title + written
        else:
            self._give_prefaces(head.name)
        if is_afterthought(head.lead) or (earlier.statement.holds_from and not opens_line):
            self._draft.statement.holds_from = earlier.statement.holds_from or earlier.statement.at
        self._draft.is_chain = sign.kind == "="
        self._draft.extend(rows)
        return True

    def _take_lead(self, lead: Tokens, opens_line: bool) -> Tokens:
        """Parts it between the value before and the words that open the next. Returns the title before those."""
        value, opening = ([], lead) if opens_line else parted(lead)
        if not opens_line:
            self._draft.extend(value)
        title = [] if self._draft.has_numbers else self._draft.title
        if title or opening:
            self._prefaces.take_opening(title + lead if title else opening)
        return title

    def _is_entry(self, name: str) -> bool:
        return bool(self._lexicon.owners(name)) and not id_of_thing(name)

    def _begins_anew(self, head: Head) -> bool:
        """Whether `5 N2 =` ends one statement and begins another, or is a product."""
        lexicon, name, end = self._lexicon, head.name.text, head.lead[-1].kind
        earlier = "".join(each.text for each in self._draft.statement.names[-1:])
        if end in NUMBERS and is_sum(head.lead):
            return False
        if end in NUMBERS and self._draft.title and lexicon.owners(name) and not is_known(earlier, lexicon):
            return False
        if not (earlier and is_known(earlier, lexicon)) or lexicon.part(name) or end not in NUMBERS | CLOSERS:
            return True
        if not lexicon.owners(name):
            return end in NUMBERS and name not in self._defined
        rivals = lexicon.owners(earlier)
        return end == "]" or not rivals or not set(rivals).isdisjoint(lexicon.owners(name))

    def _take_member(self, member: Tokens, opens_line: bool, at: int) -> None:
        """Of a chain of equalities the last member counts. Another equation is none of it."""
        if opens_line and member and not self._draft.awaits_member:
            self._begin([], at)
        elif not opens_line and (end := end_of_value(member, self._draft.names_a_part)) is not None:
            self._draft.extend(member[:end])
            self._begin([], at)
        else:
            self._draft.begin_member(member)


def _is_formula(tokens: Tokens) -> bool:
    return first_of(tokens).kind == WORD and not holds(tokens, {"[", "{"})
