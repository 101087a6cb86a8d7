"""A simulated student who writes a right sheet in a random mixture of habits, with stray text around it.

It knows nothing of the reader: the spellings here are its own.
"""

from math import floor, log10, pi

import numpy as np

RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")

# For each unit of the solution, other ways to write it with what the number is multiplied by.
UNITS = {
    "m": {"m": 1, "mm": 1e3, "cm": 100, "µm": 1e6},
    "kN": {"kN": 1, "KN": 1, "N": 1e3, "MN": 1e-3},
    "kN·m": {"kNm": 1, "kN·m": 1, "kN-m": 1, "kN m": 1, "Nm": 1e3, "kNcm": 100},
    "kN/m": {"kN/m": 1, "N/mm": 1, "kN/mm": 1e-3},
    "rad": {"rad": 1, "mrad": 1e3, "°": 180 / pi, "degrees": 180 / pi},
    "kip": {"kip": 1, "k": 1, "kips": 1, "lbs": 1e3},
    "kip·ft": {"k-ft": 1, "kip·ft": 1, "ft-kips": 1, "k-in.": 12},
    "ft": {"ft": 1, "in": 12, "in.": 12},
    "1/s": {"rad/s": 1, "1/s": 1, "rad/sec": 1, "Hz": 1 / (2 * pi)},
}
# The positive and the negative word of each pair.
SENSES = {
    "u": [("→", "←"), ("right", "left"), ("(to the right)", "(to the left)"), ("nach rechts", "nach links")],
    "v": [("↑", "↓"), ("up", "down"), ("(upward)", "(downward)"), ("(nach oben)", "(nach unten)")],
    "phi": [("↺", "↻"), ("ccw", "cw"), ("(anticlockwise)", "(clockwise)")],
    "N": [("T", "C"), ("(T)", "(C)"), ("tension", "compression"), ("[T]", "[C]"), ("(Zug)", "(Druck)")],
}
ENTRY_NAMES = {
    "u": {
        "u": ["u{}", "u_{}", "d{}x", "Δx{}"],
        "v": ["v{}", "v_{}", "d{}y", "Δy{}"],
        "phi": ["phi{}", "φ_{}", "θ{}", "theta{}"],
    },
    "reactions": {
        "u": ["Rx{}", "R_{}x", "H_{}", "R{}x"],
        "v": ["Ry{}", "R_{}y", "V_{}", "R{}y"],
        "phi": ["M{}", "M_{}", "M_{}", "M{}"],
    },
}
NUMBERED = {
    "N": ["N{}", "N_{}", "N({})", "N[{}]", "Member {}"],
    "omega": ["omega{}", "ω_{}", "w{}", "omega({})"],
}
USUAL_NAMES = {
    "K_sys": ["K", "[K]", "Ksys", "Stiffness matrix"],
    "F_sys": ["F", "{F}", "Load vector"],
    "u": ["{u}", "U", "Displacements"],
    "reactions": ["R", "Support reactions", "Reactions"],
    "N": ["Member forces", "Stabkräfte"],
    "omega": ["ω"],
}
LEADS = [
    "",
    "",
    "",
    "Answer: ",
    "So, ",
    "∴ ",
    "=> ",
    "b) ",
    "- ",
    "Step 4: ",
    ">> ",
    "The result is ",
    "K u = F  =>  ",
]
HEADINGS = ["Solving gives (in {}):\n", "By hand [{}]:\n", "My values in {}: "]
RELATIONS = [" = ", " = ", "=", " ≈ ", " := ", ": "]
REMARKS = ["", "", "", ";", ".", " % checked", "  <-- answer", " (3 sig figs)", " ✓", " (see page 12)"]
STRAY = [
    *("20481234", "2", "- 3 -", "5.", "24.12.2026", "12/24/26", "Page 1 of 2", "1.5 Member forces", "(4)"),
    *(
        "2 bars carry no load.",
        "Checked with 3 figures.",
        "Student ID: 20481234",
        "Date: 2026-12-24",
        "-----",
    ),
    *(
        "n = 6",
        "c = 0.707",
        "c = -0.707",
        "L = 4.243 m",
        "E = 210 GPa",
        "k = 1",
        "i = 2",
        "K u = F",
        "sum Fy = 0",
    ),
    *(
        "max u = 0.104 mm",
        "K*u = [1 2 3 4 5]",
        "ans = 42",
        ">> 1 + 1\n2",
        "[1] Lecture notes, chapter 3",
        "Thanks!",
    ),
    *(
        "10/12/26 9:14 PM MATLAB Command Window 1 of 1",
        "Check: 20 - 10 - 10 = 0",
        "Check at node 1: N4 + 0.707 N6 = 0",
        "Probe: 1500 v2 - 3000 phi2 = -12",
        "x = [1 2 3]",
        "% u = [0 0 0]",
    ),
]


class Student:
    def __init__(self, draw):
        self.draw = draw
        self.comma = draw.random() < 0.15
        self.minus = draw.choice("---−–")

    def chance(self, share):
        return self.draw.random() < share

    def sheet(self, parts):
        """`parts` maps names to the parts of a solution."""
        pieces = []
        for name, part in self.draw.sample(list(parts.items()), len(parts)):
            pieces += [self.stray(), self.part(name, part)]
        return "".join(f"{piece}\n" for piece in (*pieces, self.stray()) if piece)

    def stray(self):
        lines = self.draw.sample(STRAY, self.draw.choice([0, 1, 1, 2]))
        return "\n" + "\n".join(lines) + self.draw.choice(["", "\n"]) if lines else ""

    def number(self, value):
        plain = np.format_float_positional(value, 5, fractional=False, trim="-")
        if value and self.chance(0.3):
            power = floor(log10(abs(value)))
            form = self.draw.choice(
                ["e{}", "E{:+03}", "×10^{}", "*10^({})", "·10{raised}", " x 10^{}", "D{:+03}"]
            )
            plain = f"{value / 10**power:.4f}" + form.format(power, raised=str(power).translate(RAISED))
        return (plain.replace(".", ",") if self.comma else plain).replace("-", self.minus)

    def unit(self, own):
        """Its spelling after a number, and the number's factor."""
        if own not in UNITS or self.chance(0.3):
            return "", 1
        spelling, factor = self.draw.choice(list(UNITS[own].items()))
        return f" {spelling}", factor

    def part(self, name, part):
        values = np.array(part.value, dtype=float)
        units = np.broadcast_to(np.array(part.unit or "", dtype=object), values.shape)
        if name in (*ENTRY_NAMES, *NUMBERED) and self.chance(0.5):
            return self.entries(name, part.rows, values, units)
        shown = self.draw.choice([name, name, *USUAL_NAMES.get(name, [])])
        (unit, scale), factor = self.unit(units.flat[0]) if len(set(units.flat)) == 1 else ("", 1), 1
        head, before, after, named = f"{self.draw.choice(LEADS)}{shown}", "", unit, ""
        if unit and self.chance(0.3):
            head, after = f"{head} [{unit.strip()}]", ""
        elif unit and self.chance(0.2):
            head, after = self.draw.choice(HEADINGS).format(unit.strip()) + shown, ""
        if values.ndim and self.chance(0.2):
            return f"{head} =\n{self.printout(np.atleast_2d(values * scale), values.ndim)}{after and chr(10) + after}"
        if values.ndim and self.chance(0.4):
            factor, before, after, named = self.factor(after)
        body = (
            self.brackets(np.atleast_2d(values * scale / factor))
            if values.ndim
            else self.number(values * scale)
        )
        return f"{named}{head}{self.draw.choice(RELATIONS)}{before}{body}{after}{self.draw.choice(REMARKS)}"

    def factor(self, unit):
        """Its value, what stands before and after the brackets, and the line that names it."""
        power = self.draw.choice([-3, -2, 2, 3])
        ways = [
            (f"1e{power} * ", unit, ""),
            (f"10^{power} ", unit, ""),
            ("", f" × 10{str(power).translate(RAISED)}{unit}", ""),
            ("", f" (x 10^{power}{unit})", ""),
            ("c*", unit, f"c = 1e{power}\n"),
            ("a/b * ", unit, f"a = 2e{power}; b = 2\n"),
        ]
        return 10.0**power, *self.draw.choice(ways)

    def brackets(self, rows):
        cells = [[self.number(value) for value in row] for row in rows]
        comma = self.draw.choice([" ", "\t"] if self.comma else [",", ", ", " ", "  "])
        lines = [comma.join(row) for row in cells]
        ways = [
            "[" + "; ".join(lines) + "]",
            "[" + ";".join(lines) + "]",
            "[" + "\n   ".join(lines) + "]",
            "[" + ",\n ".join(f"[{line}]" for line in lines) + "]",
            "{" + ", ".join(f"{{{line}}}" for line in lines) + "}",
            "\n    ".join(f"[{line}]" for line in lines),
            r"\begin{bmatrix}" + r" \\ ".join(" & ".join(row) for row in cells) + r"\end{bmatrix}",
        ]
        column = [f"[{'; '.join(cells[0])}]", f"({lines[0]})ᵀ", f"[{lines[0]}]'"] if len(rows) == 1 else []
        return self.draw.choice(ways + column)

    def printout(self, rows, axes):
        rows = rows.T if axes == 1 and self.chance(0.6) else rows
        power = floor(log10(np.abs(rows).max() or 1))
        scaled = "\n".join("".join(f"{value:15.8f}" for value in row) for row in rows / 10**power)
        plain = ["  ".join(f"{value:.6e}" for value in row) for row in rows]
        columns = " ".join(f"[,{at}]" for at, _ in enumerate(rows[0], 1))
        ways = [
            f"\n   1.0e{power:+03} *\n\n{scaled}\n",
            f"{len(rows)}×{len(rows[0])}\n10^{power} ×\n{scaled}\n",
            "\n".join([columns, *(f"[{at},] {line}" for at, line in enumerate(plain, 1))]),
            "\n".join([f"{len(rows)}×{len(rows[0])} Matrix{{Float64}}:", *plain]),
            repr(rows),
        ]
        return self.draw.choice(ways)

    def entries(self, name, labels, values, units):
        style, is_worded = self.draw.randrange(4), self.chance(0.5)
        lines = []
        for label, value, own in zip(labels, values, units, strict=True):
            component, _, node = label.partition("_")
            patterns = ENTRY_NAMES[name][component] if name in ENTRY_NAMES else NUMBERED[name]
            entry = patterns[style % len(patterns)].format(node or label)
            unit, scale = self.unit(own)
            senses = SENSES.get(component if node else name) if is_worded else None
            word = f" {self.draw.choice(senses)[int(value < 0)]}" if senses else ""
            number = self.number((abs(value) if word and self.chance(0.8) else value) * scale)
            if word and word[1:].startswith("(") and self.chance(0.3):
                entry, word = entry + word, ""
            lines.append(
                (
                    entry.translate(LOWERED) if style == 0 and self.chance(0.3) else entry,
                    f"{number}{unit}{word}",
                )
            )
        self.draw.shuffle(lines)
        if self.chance(0.2):
            return f"{name}:\n| Entry | Value |\n|---|---|\n" + "\n".join(
                f"| {entry} | {value} |" for entry, value in lines
            )
        relation, joint = (
            self.draw.choice([" = ", "=", ": "]),
            self.draw.choice(["\n", "\n", ", ", "; ", " and "]),
        )
        return self.draw.choice(["", f"{name}:\n"]) + joint.join(relation.join(line) for line in lines)
