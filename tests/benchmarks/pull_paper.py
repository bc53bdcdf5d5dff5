"""Solve the fixed-pitch paper's three cases by its method, and print our tables beside its own."""

import sys
from dataclasses import replace

from resources.examples import EXAMPLES
from solver.result import Options
from solver.runner import solve
from storage.workbook import read_workbook

METHODS = ("pmc", "paps")
DEMAND = {1: 1.0, 2: 1.5, 3: 2.0}  # The example is the first case.

# Cunha Neto, Ferreira Filho and Arruda. Table 2: pitch, setup %, idle %, maximum stock.
OVERALL = {
    (1, "pmc"): (501, 50.5, 5.4, 793),
    (1, "paps"): (513, 44.2, 11.6, 853),
    (2, "pmc"): (687, 31.6, 2.1, 1251),
    (2, "paps"): (699, 30.7, 3.1, 1323),
    (3, "pmc"): (1841, 10.7, 1.0, 3823),
    (3, "paps"): (1853, 10.6, 1.1, 3953),
}
# Tables 3 to 5, each row with its printed total.
POINTS = {
    (1, "pmc"): (19, 12, 7, 7, 8, 7, 10, 6, 7, 6, 89),
    (1, "paps"): (42, 22, 12, 12, 12, 10, 10, 3, 3, 2, 129),
    (2, "pmc"): (36, 23, 14, 14, 15, 14, 25, 20, 38, 23, 222),
    (2, "paps"): (95, 48, 25, 25, 25, 21, 21, 6, 6, 2, 274),
    (3, "pmc"): (120, 79, 46, 47, 51, 48, 92, 65, 143, 91, 782),
    (3, "paps"): (316, 159, 81, 80, 80, 68, 68, 17, 17, 6, 892),
}
LOTS = {
    (1, "pmc"): (69, 75, 275, 73, 138, 7, 6, 11, 48, 1, 704),
    (1, "paps"): (71, 78, 283, 75, 141, 7, 6, 11, 49, 2, 723),
    (2, "pmc"): (98, 112, 392, 105, 196, 12, 14, 19, 71, 10, 1029),
    (2, "paps"): (100, 115, 399, 106, 200, 12, 14, 19, 72, 11, 1048),
    (3, "pmc"): (278, 341, 1113, 297, 557, 43, 62, 67, 215, 68, 3041),
    (3, "paps"): (280, 343, 1120, 299, 560, 44, 62, 67, 217, 69, 3061),
}
SAVINGS = {1: (30.6, 2.6, 6.9), 2: (19.0, 1.9, 5.4), 3: (12.4, 0.7, 3.3)}  # Table 6.
SERVICE = {  # Table 7.
    (1, "pmc"): (91.0, 92.0, 90.4, 90.1, 93.7, 92.6, 91.9, 92.6, 91.5, 94.6),
    (1, "paps"): (97.3, 96.7, 94.2, 95.3, 94.7, 96.3, 95.6, 90.0, 88.5, 91.6),
    (2, "pmc"): (90.6, 91.2, 92.1, 91.5, 91.8, 92.4, 90.9, 90.4, 90.2, 91.0),
    (2, "paps"): (93.1, 92.9, 91.3, 92.2, 91.9, 92.5, 91.9, 88.7, 87.5, 83.7),
    (3, "pmc"): (90.4, 90.3, 90.6, 90.5, 90.2, 90.9, 90.3, 90.4, 90.3, 90.3),
    (3, "paps"): (91.2, 91.1, 90.1, 90.8, 90.6, 90.8, 90.6, 88.8, 88.1, 84.5),
}
PRODUCTS = [f"Product {number}" for number in range(1, 11)]


def paper_case(case):
    (example,) = [example for example in EXAMPLES if example.kind == "pull"]
    plant = read_workbook(example.path).plant
    pull = (replace(row, demand_per_day=row.demand_per_day * DEMAND[case]) for row in plant.pull)
    return replace(plant, settings=replace(plant.settings, whole_units=False), pull=tuple(pull))


def by_product(evaluation, field):
    values = {row.item: getattr(row, field) for row in evaluation.plan.items}
    return [*(values[product] for product in PRODUCTS), sum(values.values())]


def beside(ours, theirs, formats):
    cells = zip(ours, theirs, formats, strict=True)
    return [f"{own:,.{digits}f} ({printed:,.{digits}f})" for own, printed, digits in cells]


def print_table(title, headings, rows):
    print(f"### {title}\n")
    for row in (headings, ["---"] * len(headings), *rows):
        print("| " + " | ".join(map(str, row)) + " |")
    print()


def print_tables(found):
    rows = []
    for key, own in found.items():
        ours = own.plan.pitch, 100 * own.setup, 100 * own.idle, own.objective
        rows.append([*key, *beside(ours, OVERALL[key], (0, 1, 1, 0))])
    headings = ["Case", "Method", "Pitch (min)", "Setup (%)", "Idle (%)", "Maximum stock"]
    print_table("Table 2: overall", headings, rows)

    columns = (("Reorder point", "reorder_point", POINTS), ("Lot size", "lot_size", LOTS))
    for case in DEMAND:
        cells = {
            f"{name}, {method}": beside(
                by_product(found[case, method], field), printed[case, method], [0] * 11
            )
            for name, field, printed in columns
            for method in METHODS
        }
        rows = zip([*range(1, 11), "Total"], *cells.values(), strict=True)
        print_table(f"Table {case + 2}: case {case}", ["Product", *cells], rows)

    rows = []
    for case in DEMAND:
        ours = []
        for field in ("reorder_point", "lot_size", "maximum_stock"):
            pmc, paps = (by_product(found[case, method], field)[-1] for method in METHODS)
            ours.append(100 * (1 - pmc / paps))
        rows.append([case, *beside(ours, SAVINGS[case], [1] * 3)])
    headings = ["Case", "Reorder points", "Lot sizes", "Total"]
    print_table("Table 6: what pmc saves on paps (%)", headings, rows)

    cells = {
        f"{case}, {method}": beside(
            [100 * own.service[name].level for name in PRODUCTS], SERVICE[case, method], [1] * 10
        )
        for (case, method), own in found.items()
    }
    rows = zip(range(1, 11), *cells.values(), strict=True)
    print_table("Table 7: service level (%), by case and method", ["Product", *cells], rows)


def main():
    found = {}
    for case, method in OVERALL:
        result = solve(paper_case(case), Options(method=method, time_limit=300))
        print(f"Case {case}, {method}: {result.status}, {result.seconds:.1f} s", file=sys.stderr)
        found[case, method] = result.evaluation
    print_tables(found)


if __name__ == "__main__":
    main()
