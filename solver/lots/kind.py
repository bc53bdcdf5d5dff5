"""The lots question, as the runner, storage and the window see it."""

from solver.channel import Worker
from solver.kind import Kind
from solver.lots import carry_over, chart, evaluate, records, report
from solver.lots.auto import team
from solver.lots.evaluation import LotsEvaluation
from solver.lots.models import methods as papers
from solver.lots.plan import LotPlan
from solver.messages import Message
from solver.plant import Plant
from solver.result import Options


class Lots(Kind[LotPlan, LotsEvaluation]):
    name = "lots"
    question = Message("How much of what, on which machine, in which order?")
    objective_label = Message("Total cost")
    methods = {"auto": Message("Search and models side by side: the best choice")} | papers.METHODS
    plan_type = LotPlan

    evaluate = staticmethod(evaluate.evaluate)
    to_json = staticmethod(records.to_json)
    from_json = staticmethod(records.from_json)
    carry_over = staticmethod(carry_over.carry_over)
    figures = staticmethod(report.figures)
    tables = staticmethod(report.tables)
    differences = staticmethod(report.differences)
    chart = staticmethod(chart.chart)

    def workers(self, plant: Plant, options: Options, start: LotPlan | None) -> list[Worker]:
        return (team if options.method == "auto" else papers).workers(plant, options, start)


KIND = Lots()
