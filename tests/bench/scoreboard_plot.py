"""The scoreboard's plot, as SVG: generators failed against the CPU time that each may take."""

import math

LEFT, RIGHT, TOP, BOTTOM = 60, 690, 20, 320
SHORTEST, LONGEST = 0.03, 1e6
TICKS = {"0.1 s": 0.1, "1 s": 1, "10 s": 10, "1 min": 60, "10 min": 600, "1 hour": 3600,
         "4 hours": 14400, "1 day": 86400, "1 week": 604800}
COLOURS = ("#0b63c5", "#13866b", "#b3510e")


def x_of(seconds: float) -> float:
    part = math.log(max(seconds, SHORTEST) / SHORTEST) / math.log(LONGEST / SHORTEST)
    return round(LEFT + (RIGHT - LEFT) * min(part, 1), 1)


def label(x: float, y: float, text: object, anchor: str = "middle", colour: str = "#333") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}">{text}</text>'


def plot_found(times: dict[str, list[float]]) -> str:
    """`times` has each tester's seconds for each generator, which are infinite for a miss."""
    total = max(map(len, times.values()))

    def y_of(count: int) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * count / total, 1)

    parts = ['<rect width="720" height="370" fill="#fff"/>',
             label((LEFT + RIGHT) / 2, 360, "CPU time for each generator"),
             f'<g transform="rotate(-90)">{label(-170, 18, "Generators failed")}</g>']
    for text, tick in TICKS.items():
        parts += [f'<path d="M{x_of(tick)} {TOP}V{BOTTOM}" stroke="#e4e4e4"/>',
                  label(x_of(tick), BOTTOM + 18, text)]
    for count in (*range(0, total - 20, 25), total):
        parts += [f'<path d="M{LEFT} {y_of(count)}H{RIGHT}" stroke="#e4e4e4"/>',
                  label(LEFT - 6, y_of(count) + 4, count, "end")]
    for line, (colour, (name, seconds)) in enumerate(zip(COLOURS, times.items())):
        failed = sorted(filter(math.isfinite, seconds))
        steps = "".join(f"H{x_of(each)}V{y_of(count)}" for count, each in enumerate(failed, 1))
        parts += [f'<path d="M{LEFT} {BOTTOM}{steps}H{RIGHT}" fill="none" stroke="{colour}" '
                  'stroke-width="2"/>',
                  label(RIGHT - 10, BOTTOM - 56 + 20 * line,
                        name.replace("`", "rngaudit ", 1).rstrip("`"), "end", colour)]
    return ('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 370" width="720" '
            'font-family="sans-serif" font-size="13">\n' + "\n".join(parts) + "\n</svg>\n")
