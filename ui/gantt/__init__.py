"""The one Gantt chart. It shows a `solver.chart.Chart`, emits edit requests, and knows no kind."""
