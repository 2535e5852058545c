"""How 4,000 seeded tables with titles, headers of numbers, labels and stray lines are read."""

from collections import Counter

from tests.io.spoiling import outcome, spoiled

COUNT = 4000
COLUMNS = {
    "right": "Read rightly",
    "asked": "Right after a choice that the error offers",
    "refused": "Refused with the line",
    "wrong": "Another curve",
}


def main() -> None:
    outcomes = Counter(outcome(*spoiled(seed)) for seed in range(COUNT))
    print(f"| Tables | {' | '.join(COLUMNS.values())} |\n|{'---|' * (len(COLUMNS) + 1)}")
    print(f"| {COUNT:,} | {' | '.join(f'{outcomes[key]:,}' for key in COLUMNS)} |")


if __name__ == "__main__":
    main()
