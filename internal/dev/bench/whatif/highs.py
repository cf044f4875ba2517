"""Apply the edits on standard input to a model in HiGHS, and solve after each.

It prints each objective, or "none", and then the seconds that the edits and solves took.
"""

import sys
import time

import highspy


def main(path: str) -> None:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(path)
    highs.run()
    edits = [line.split() for line in sys.stdin]
    change = {"side": highs.changeRowBounds, "bound": highs.changeColBounds, "cost": highs.changeColCost}
    objectives = []
    start = time.perf_counter()
    for kind, index, *numbers in edits:
        change[kind](int(index), *map(float, numbers))
        highs.run()
        optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        objectives.append(highs.getObjectiveValue() if optimal else "none")
    print(*objectives, time.perf_counter() - start)


if __name__ == "__main__":
    main(sys.argv[1])
