"""A pull policy as a Gantt chart: one simulated stretch of its machine."""

from solver.chart import Bar, Chart, Row, Span
from solver.messages import Message
from solver.plant import Plant
from solver.pull.evaluation import PullEvaluation
from solver.pull.plan import PullPlan
from solver.pull.problem import pull_problem
from solver.pull.stretch import Stretch, simulate_stretch


def chart(plant: Plant, evaluation: PullEvaluation) -> Chart:
    return chart_along(plant, evaluation.plan, simulate_stretch(plant, evaluation.plan))


def chart_along(plant: Plant, plan: PullPlan, stretch: Stretch) -> Chart:
    """One row of pitches, along working minutes. A bar's entry is its pitch."""
    problem = pull_problem(plant)
    bars = []
    for pitch, row in enumerate(stretch.made):
        if row is None:
            continue
        index, start = problem.position[row.item], pitch * plan.pitch
        ready = start + float(problem.setup_minutes[index])
        end = ready + row.lot_size * float(problem.unit_minutes[index])
        if ready > start:
            bars.append(Bar(0, start, ready, "setup", row.item, entry=pitch))
        late = end > start + plan.pitch + 0.001
        bars.append(Bar(0, ready, end, "run", row.item, row.item, pitch, flagged=late))
    spans = [
        Span(str(Message("Pitch {n}", n=pitch + 1)), pitch * plan.pitch, (pitch + 1) * plan.pitch)
        for pitch in range(len(stretch.made))
    ]
    return Chart(
        rows=(Row(Message("{name}, simulated", name=problem.machine), problem.machine),),
        bars=tuple(bars),
        end=spans[-1].end if spans else 1.0,
        spans=tuple(spans),
        items=tuple(item.name for item in plant.items),
        style_names=(("run", Message("Simulated lot")), ("setup", Message("Setup"))),
    )
