"""Goes through a sheet's statements in order, and files each as a claim on a part, as an entry, or as neither."""

from collections.abc import Iterable
from math import prod
from typing import NamedTuple

from grader.reading.names.parts import DOFS, Meaning, Names, Standing
from grader.reading.names.spelling import folded
from grader.reading.statements.runs import Run
from grader.reading.statements.statement import Entry, Name, Statement, Writing
from grader.reading.tokens.speech import only_names_units
from grader.reading.tokens.token import NEWLINE, Tokens, split
from grader.reading.words import words


class Claim(NamedTuple):
    """A statement that may be the answer to one of `parts`."""

    parts: tuple[str, ...]
    standing: Standing
    name: Name
    statement: Statement
    writing: Writing


class Filing:
    """`hints` are the lines that name a unit for a part, and under the empty name those above all answers."""

    def __init__(self, statements: Iterable[Statement], names: Names) -> None:
        self.claims: list[Claim] = []
        self.runs: list[Run] = []
        self.others: list[tuple[Name, Statement]] = []
        self.hints: dict[str, list[Tokens]] = {"": []}
        self._names = names
        self._run: Run | None = None
        self._subject = ""  # The id of the last caption such as `Node 3:`.
        for statement in statements:
            self._take(statement)

    def _take(self, statement: Statement) -> None:
        if not (self.claims or self.runs or statement.names):
            self.hints[""] += filter(only_names_units, split(statement.tokens, {NEWLINE}))
        if statement.listed and not statement.names:
            self._take_list(statement)
        for at, name in enumerate(statement.names):
            if not self._take_subject(name, statement):
                self._take_name(self._in_subject(name, statement), statement, statement.names[at + 1 :])

    def _take_subject(self, name: Name, statement: Statement) -> bool:
        thing, _, id = name.text.partition(" ")
        if not id or thing.lower() not in words("thing") or statement.has_numbers:
            return False
        self._subject = id
        if self._run:
            self._run.line = statement.last_line
        return True

    def _in_subject(self, name: Name, statement: Statement) -> Name:
        """Under `Node 3:`, u is u_3; and under `Element 5:`, k_glob is k_glob_5."""
        names, longer = self._names, f"{name.text}_{self._subject}"
        if (
            not self._subject
            or name.text[-1].isdigit()
            or (names.part(name.text) and (statement.is_list or statement.is_blank))
        ):
            return name
        is_part = statement.is_list and names.meaning(longer)
        return name._replace(text=longer) if is_part or names.owners(longer) else name

    def _take_list(self, statement: Statement) -> None:
        if owners := self._names.owners(statement.listed[0]):
            self._run_for(owners).add(statement.listed, statement, Name(""), is_own=True)

    def _take_name(self, name: Name, statement: Statement, later: list[Name]) -> None:
        meaning = (
            None if name.index_bracket and not self._names.part(name.text) else self._names.meaning(name.text)
        )
        if meaning and self._heads_entries(meaning, statement, later):
            self._open(meaning, name, statement, is_chained=True)
        elif meaning and self._is_whole(meaning, name, statement):
            self._claim(meaning, name, statement)
        elif statement.is_blank:
            return
        elif self._is_under_head(name, statement) and self._run:
            self._run.add((name.text,), statement, name, is_own=True)
        elif owners := self._names.owners(name.text):
            self._take_entry(owners, name, statement)
        else:
            self._take_other(name, statement)

    def _has_entries(self, part: str) -> bool:
        return prod(self._names.layouts(part)[0].shape) > 1

    def _heads_entries(self, meaning: Meaning, statement: Statement, later: list[Name]) -> bool:
        """As `X` does in `X = X1 = 5, X2 = 7`."""
        part = meaning.parts[0]
        if not later or not self._has_entries(part) or self._names.part(later[0].text):
            return False
        return not statement.is_list or (
            part in self._names.owners(later[0].text) and len(self._names.layouts(part)[0].axes) == 2
        )

    def _is_whole(self, meaning: Meaning, name: Name, statement: Statement) -> bool:
        """One number under a name that an entry has too, such as `Δ` or `delta_11`, is that entry."""
        if statement.is_list or statement.is_blank or not all(map(self._has_entries, meaning.parts)):
            return not (
                self._is_under_head(name, statement)
                and meaning.standing < Standing.OWN
                and statement.has_numbers
            )
        return not (self._names.owners(name.text) or self._is_under_head(name, statement))

    def _open(self, meaning: Meaning, name: Name, statement: Statement, is_chained: bool = False) -> None:
        self._run = Run.under(meaning.parts, name, statement, is_chained)
        self._subject = ""
        self.runs.append(self._run)

    def _claim(self, meaning: Meaning, name: Name, statement: Statement) -> None:
        if not statement.has_numbers and meaning.parts != (DOFS,):
            self._open(meaning, name, statement)
            for part in meaning.parts if self._run else ():
                self.hints.setdefault(part, []).extend(
                    [*self._run.writing.headings, *self._run.writing.hints]
                )
        elif statement.is_list:
            self._run = None
        if not statement.is_blank:
            standing = min(meaning.standing, Standing.LIKELY if statement.is_aside else Standing.OWN)
            self.claims.append(Claim(meaning.parts, standing, name, statement, statement.written(name)))

    def _is_under_head(self, name: Name, statement: Statement) -> bool:
        """An entry of another part belongs here only by the very label, as `u_1` does right under `F_sys:`."""
        if not (self._run and self._run.is_headed) or statement.data is not None:
            return False
        part, owners = self._run.parts[0], self._names.owners(name.text)
        if not self._has_entries(part) or not self._names.is_entry(name.text, part):
            return False
        if part in owners or (not owners and (self._run.adjoins(statement) or not self._run.writing.entries)):
            return True
        labels = {folded(label) for axis in self._names.layouts(part)[0].axes for label in axis.labels}
        return self._run.adjoins(statement) and folded(name.text) in labels and not name.text[0].isdigit()

    def _take_entry(self, owners: tuple[str, ...], name: Name, statement: Statement) -> None:
        whole = next((each for each in reversed(self.claims[-20:]) if self._is_changed(each, name)), None)
        if whole:
            whole.writing.entries.append(
                Entry((name.text,), statement.written(name), statement.line, True, name.index_bracket)
            )
        is_own = self._names.is_own_entry(name.text, owners[0]) and not statement.is_aside
        self._run_for(owners, statement).add((name.text,), statement, name, is_own)

    def _is_changed(self, claim: Claim, name: Name) -> bool:
        is_same = folded(name.text).rstrip("0123456789") == folded(claim.name.text).rstrip("0123456789")
        return (
            name.index_bracket
            and is_same
            and folded(name.text).startswith(folded(claim.name.text))
            and claim.statement.is_list
        )

    def _run_for(self, owners: tuple[str, ...], statement: Statement | None = None) -> Run:
        if self._run and self._run.parts[0] == owners[0]:
            self._run.parts = tuple(part for part in self._run.parts if part in owners)
            return self._run
        self._run = Run(owners, 0)
        self.runs.append(self._run)
        if (
            statement
            and self.others
            and self.others[-1][1].last_line + 1 >= statement.line
            and not self.others[-1][1].is_list
        ):
            self._run.add_stranger(*self.others[-1])
        return self._run

    def _take_other(self, name: Name, statement: Statement) -> None:
        self.others.append((name, statement))
        is_shared = any(
            self._names.owners(each.text) or self._names.meaning(each.text) for each in statement.names[1:]
        )
        if self._run and self._run.adjoins(statement) and statement.has_numbers and not is_shared:
            self._run.add_stranger(name, statement)
