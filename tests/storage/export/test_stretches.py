from solver.chart import Bar, Chart, Row, Span
from storage.export.stretches import stretches


def chart(bars, periods):
    spans = tuple(Span(f"W{n + 1}", 10 * n, 10 * n + 10) for n in range(periods))
    return Chart((Row("M", "M"),), (Bar(0, 0, 1, "run", "A"),) * bars, end=60, spans=spans)


def test_a_quiet_chart_stays_whole():
    assert stretches(chart(0, 5), most=9) == [Span("W1 – W5", 0, 60)]


def test_a_busy_chart_is_cut_between_periods_and_loses_no_time():
    assert stretches(chart(20, 5), most=9) == [
        Span("W1 – W2", 0, 20),
        Span("W3 – W4", 20, 40),
        Span("W5", 40, 60),
    ]


def test_without_periods_the_cuts_are_even_and_limited():
    assert [each.end for each in stretches(chart(999, 0), most=3)] == [20, 40, 60]
