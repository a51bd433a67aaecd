"""Turns the lines that the benchmarks print into the tables of docs/performance.md."""
import sys

Row = list[str]


def table(rows: list[Row]) -> None:
    for row in [rows[0], ["---"] * len(rows[0]), *rows[1:]]:
        print("| " + " | ".join(row) + " |")
    print()


def scores(lines: list[Row]) -> None:
    """Each line: tester, machine, found, shortest, forms, median steps."""
    testers = list(dict.fromkeys(line[0] for line in lines))
    machines = list(dict.fromkeys(line[1] for line in lines))
    cells = {(line[0], line[1]): [int(number) for number in line[2:]] for line in lines}
    columns = ("Seeds of 20 that find the bug", "Seeds of 20 that shrink it to the shortest",
               "Different shrunk forms over the seeds", "Median SUT steps spent shrinking")
    for index, title in enumerate(columns):
        rows = [[title, *testers]]
        for machine in machines:
            numbers = [cells[tester, machine] for tester in testers]
            rows.append([machine, *(f"{cell[index]:,}" if cell[0] or index < 2 else "-" for cell in numbers)])
        if index < 2:
            totals = [sum(cells[tester, machine][index] for machine in machines) for tester in testers]
            rows.append(["**Total**", *(f"**{total}**" for total in totals)])
        table(rows)


def speed(figure: dict[str, float]) -> None:
    rows = [["The passing queue", "Million commands a second", "Times RapidCheck", "Share of the bare loop"]]
    for name in ("bare loop", "Whittle", "fast-check", "RapidCheck"):
        rate = figure[name]
        times, share = rate / figure["RapidCheck"], rate / figure["bare loop"]
        rows.append([name, f"{rate / 1e6:.2f}", f"{times:.1f}", f"{share:.1%}"])
    table(rows)
    finished = "finished" if figure["thousand finished"] else "unfinished"
    table([
        ["Measure", "Result"],
        ["Two jobs against one", f"{figure['two jobs']:.2f} times the speed; "
         f"the middle half of the turns, {figure['two jobs low']:.2f} to {figure['two jobs high']:.2f}"],
        ["Time for a command at 10,000 a run, against 100",
         f"{figure['length 100'] / figure['length 10000']:.2f} times"],
        ["Memory after 100 million commands, against 1 million",
         f"{figure['memory 100M'] / figure['memory 1M']:.2f} times ({figure['memory 100M'] / 1024:.1f} MiB)"],
        ["A failure that needs 1,000 steps",
         f"{figure['thousand from']:,.0f} steps to {figure['thousand to']:,.0f}, {finished}, "
         f"in {figure['thousand seconds']:.1f} s"],
    ])


def main() -> None:
    lines = [line.rstrip("\n").split("\t") for line in sys.stdin]
    for kind in ("ten", "further"):
        scores([line[1:] for line in lines if line[0] == kind])
    speed({line[1]: float(line[2]) for line in lines if line[0] == "figure"})


if __name__ == "__main__":
    main()
