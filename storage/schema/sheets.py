"""Every sheet and column of a plant workbook, and the `Plant` field that each one fills.

The reader, the template, the Data tab, the project's tables and docs/workbook.md all follow this.
"""

from solver import plant
from solver.messages import Message
from storage.schema.columns import Column, Holds, Sheet

NAME, NUMBER, MINUTES, DATE = Holds.NAME, Holds.NUMBER, Holds.MINUTES, Holds.DATE
LOTS, FLOW, PULL = ("lots",), ("flow",), ("pull",)

# fmt: off
ITEM = Column("Item", "item", NAME, Message("An item on the Items sheet."), True, "item")
MACHINE = Column("Machine", "machine", NAME,
                 Message("A machine on the Machines sheet."), True, "machine")
ANY_MACHINE = Column("Machine", "machine", NAME, Message("Blank: all machines."), refers="machine")
PERIOD = Column("Period", "period", NAME, Message("A period of Demand."), True, "period")
CHANGEOVER_TIME = Column("Time", "time", MINUTES, Message("Minutes that the change takes."))
CHANGEOVER_COST = Column("Cost", "cost", NUMBER, Message("Cost of the change."))

# Its columns are the rows of a two-column sheet, Setting and Value; the plant holds one Settings.
SETTINGS = Sheet(
    "Settings", "settings", plant.Settings, Message("What holds for the whole plant."),
    LOTS + FLOW + PULL, (), (
    Column("Plant name", "plant_name", Holds.TEXT, Message("Shown in titles and exports.")),
    Column("Start", "start", DATE, Message("Date and time at which a flow schedule begins.")),
    Column("Whole units", "whole_units", Holds.YES_NO,
           Message("Yes: lots are whole numbers. Blank: no.")),
    Column("Setup carry-over", "setup_carry_over", Holds.YES_NO,
           Message("Yes: a machine keeps its item into the next period. Blank: yes.")),
    Column("Max lots per period", "max_lots_per_period", Holds.COUNT,
           Message("Most lots on one machine in one period. Blank: no limit."), positive=True),
    Column("Warehouse", "warehouse", NUMBER,
           Message("Most units in stock at a period's end, all items together. Blank: no limit.")),
    Column("Untested store", "untested_store", NUMBER,
           Message("Most untested units at a period's end. Blank: no limit.")),
    Column("Tested store", "tested_store", NUMBER,
           Message("Most units tested over all periods. Blank: no limit.")),
    Column("Tank and line cost", "tank_and_line_cost", Holds.CHOICE,
           Message("A change of tank and line costs their sum, or the larger. Blank: sum."),
           choices=("sum", "larger")),
    Column("Service level", "service_level", Holds.SHARE,
           Message("For Pull rows without their own, such as 95%.")),
    Column("Minutes per day", "minutes_per_day", MINUTES,
           Message("Working minutes in a day of Pull demand. Blank: 480."), positive=True),
))

ITEMS = Sheet(
    "Items", "items", plant.Item, Message("What the plant makes."),
    LOTS + FLOW + PULL, ("name",), (
    Column("Item", "name", NAME, Message("Name or code."), True),
    Column("Family", "family", NAME, Message("A group that Changeovers can name.")),
    Column("Initial stock", "initial_stock", NUMBER,
           Message("Units on hand at the start. Negative: owed."), signed=True),
    Column("Holding cost", "holding_cost", NUMBER,
           Message("For each unit in stock at a period's end. Blank: 0, or 1 for Pull.")),
    Column("Backlog cost", "backlog_cost", NUMBER,
           Message("For each unit owed at a period's end. Blank: demand must be met on time.")),
    Column("Safety stock", "safety_stock", NUMBER, Message("Units to keep on hand.")),
    Column("Safety stock cost", "safety_stock_cost", NUMBER,
           Message("For each unit below Safety stock at a period's end.")),
    Column("Buy-in cost", "buy_in_cost", NUMBER,
           Message("Price of a unit of extra opening stock. Blank: cannot be bought.")),
    Column("Syrup", "syrup", NAME, Message("What the item draws from a tank.")),
    Column("Syrup per unit", "syrup_per_unit", NUMBER,
           Message("Syrup in one unit, in the measure of Min batch and Max batch.")),
))

MACHINES = Sheet(
    "Machines", "machines", plant.Machine, Message("The machines or lines."),
    LOTS + FLOW + PULL, ("name",), (
    Column("Machine", "name", NAME, Message("Name or code."), True),
    Column("Stage", "stage", NAME, Message("Its stage, for Jobs."), refers="stage"),
    Column("Initial item", "initial_item", NAME,
           Message("The item it is set up for at the start. Blank: unprepared."), refers="item"),
    Column("Available from", "available_from", Holds.MOMENT,
           Message("For Jobs: working minutes from Start, or a date and time.")),
))

RATES = Sheet(
    "Rates", "rates", plant.Rate,
    Message("Which machine makes which item, and how fast. No row: it cannot."),
    LOTS + FLOW + PULL, ("item", "machine"), (
    ITEM, MACHINE,
    Column("Time per unit", "time_per_unit", MINUTES,
           Message("Minutes to make one unit. Or head the column Units per hour."), True),
    Column("Unit cost", "unit_cost", NUMBER, Message("Cost of making one unit.")),
    Column("Setup time", "setup_time", MINUTES,
           Message("Minutes to set up for the item, where no Changeovers row applies.")),
    Column("Setup cost", "setup_cost", NUMBER,
           Message("Cost of setting up for the item, where no Changeovers row applies.")),
    Column("Min lot", "min_lot", NUMBER, Message("Fewest units in a lot that changes the item.")),
    Column("Max lot", "max_lot", NUMBER,
           Message("Most units in any lot. Blank: no limit."), positive=True),
))

CHANGEOVERS = Sheet(
    "Changeovers", "changeovers", plant.Changeover,
    Message("Changes whose time or cost depends on what ran before."),
    LOTS + FLOW, ("machine", "before", "after"), (
    ANY_MACHINE,
    Column("From", "before", NAME, Message("The item or family before."), True, "item or family"),
    Column("To", "after", NAME, Message("The item or family after."), True, "item or family"),
    CHANGEOVER_TIME, CHANGEOVER_COST,
    Column("Anticipatory", "anticipatory", Holds.YES_NO,
           Message("For Jobs. Yes: may be done before the job arrives. Blank: yes.")),
))

DEMAND = Sheet(
    "Demand", "demand", plant.Demand,
    Message("Units wanted in each period. This sheet asks for a lot plan."),
    LOTS, ("item", "period"), (
    ITEM, PERIOD,
    Column("Quantity", "quantity", NUMBER, Message("Units due by the period's end."), True),
), by_period=True)

CAPACITY = Sheet(
    "Capacity", "capacity", plant.Capacity,
    Message("Working minutes of each machine in each period."),
    LOTS, ("machine", "period"), (
    MACHINE, PERIOD,
    Column("Minutes", "minutes", MINUTES,
           Message("Blank: all that the calendar holds, or no limit without dates."), True),
), by_period=True)

PERIODS = Sheet(
    "Periods", "periods", plant.Period, Message("Dates for the periods of Demand."),
    LOTS, ("name",), (
    Column("Period", "name", NAME, Message("As it is headed in Demand."), True),
    Column("Start", "start", DATE, Message("Date and time at which it begins."), True),
    Column("End", "end", DATE, Message("Date and time at which it ends."), True),
))

SHIFTS = Sheet(
    "Shifts", "shifts", plant.Shift,
    Message("Working hours. A machine follows its own rows, else the general ones."),
    LOTS + FLOW, (), (
    ANY_MACHINE,
    Column("Days", "days", Holds.DAYS,
           Message("Days on which it starts, such as Mon-Fri or Sat, Sun."), True),
    Column("Start", "start", Holds.CLOCK, Message("Such as 06:00."), True),
    Column("End", "end", Holds.CLOCK, Message("May pass midnight."), True),
))

DOWNTIME = Sheet(
    "Downtime", "downtime", plant.Downtime, Message("Holidays, maintenance and breakdowns."),
    LOTS + FLOW, (), (
    ANY_MACHINE,
    Column("Start", "start", DATE, Message("Date and time at which work stops."), True),
    Column("End", "end", DATE, Message("Date and time at which work resumes."), True),
    Column("Reason", "reason", Holds.TEXT, Message("Shown on the chart.")),
))

PERIOD_COSTS = Sheet(
    "Period costs", "period_costs", plant.PeriodCost, Message("Costs that differ in one period."),
    LOTS, ("period", "item", "machine"), (
    PERIOD, ITEM, ANY_MACHINE,
    Column("Unit cost", "unit_cost", NUMBER, Message("Blank: as on Rates.")),
    Column("Setup cost", "setup_cost", NUMBER, Message("Blank: as on Rates.")),
    Column("Holding cost", "holding_cost", NUMBER, Message("Blank: as on Items.")),
))

TANKS = Sheet(
    "Tanks", "tanks", plant.Tank,
    Message("The tank that feeds a machine. Each lot is one batch of syrup."),
    LOTS, ("machine", "syrup"), (
    MACHINE,
    Column("Syrup", "syrup", NAME, Message("A syrup on the Items sheet."), True, "syrup"),
    Column("Min batch", "min_batch", NUMBER, Message("Least syrup in one batch."), True),
    Column("Max batch", "max_batch", NUMBER,
           Message("Most syrup in one batch."), True, positive=True),
))

TANK_CHANGEOVERS = Sheet(
    "Tank changeovers", "tank_changeovers", plant.TankChangeover,
    Message("Preparing a tank, which is done before every lot."),
    LOTS, ("before", "after"), (
    Column("From", "before", NAME, Message("The syrup before."), True, "syrup"),
    Column("To", "after", NAME, Message("The syrup after, which may be the same."), True, "syrup"),
    CHANGEOVER_TIME, CHANGEOVER_COST,
))

TEST_CELLS = Sheet(
    "Test cells", "test_cells", plant.TestCell,
    Message("Items that become stock only when tested."),
    LOTS, ("item",), (
    ITEM,
    Column("Slots", "slots", NUMBER, Message("Most units tested in one period."), True),
    Column("Empty slot cost", "empty_slot_cost", NUMBER,
           Message("For each slot left empty, every period.")),
    Column("Untested stock", "untested_stock", NUMBER,
           Message("Units made but not yet tested at the start.")),
    Column("Untested holding cost", "untested_holding_cost", NUMBER,
           Message("For each untested unit at a period's end.")),
))

STAGES = Sheet(
    "Stages", "stages", plant.Stage, Message("The stages that jobs pass, in flow order."),
    FLOW, ("name",), (
    Column("Stage", "name", NAME, Message("Name or code."), True),
    Column("Buffer slots", "buffer_slots", Holds.COUNT,
           Message("Jobs that can wait after this stage. Blank: no limit.")),
    Column("Transport time", "transport_time", MINUTES, Message("Minutes to the next stage.")),
))

JOBS = Sheet(
    "Jobs", "jobs", plant.Job, Message("Orders to schedule. This sheet asks for a flow schedule."),
    FLOW, ("name",), (
    Column("Job", "name", NAME, Message("Name or number."), True),
    ITEM,
    Column("Quantity", "quantity", NUMBER, Message("Units to make. Blank: 1."), positive=True),
    Column("Release", "release", Holds.MOMENT,
           Message("Earliest start: working minutes from Start, or a date and time.")),
    Column("Due", "due", Holds.MOMENT,
           Message("When it is wanted: working minutes from Start, or a date and time."),
           signed=True),
))

PULL_ITEMS = Sheet(
    "Pull", "pull", plant.PullItem,
    Message("Items of a kanban supermarket. This sheet asks for a pull policy."),
    PULL, ("item",), (
    ITEM,
    Column("Demand per day", "demand_per_day", NUMBER, Message("Average units a day."), True),
    Column("Service level", "service_level", Holds.SHARE,
           Message("Such as 95%. Blank: as on Settings.")),
))
# fmt: on

# Sheets of rows: `getattr(plant, sheet.field)` is a tuple of `sheet.row_type`.
TABLES = (
    *(ITEMS, MACHINES, RATES, CHANGEOVERS, DEMAND, CAPACITY, PERIODS, SHIFTS, DOWNTIME),
    *(PERIOD_COSTS, TANKS, TANK_CHANGEOVERS, TEST_CELLS, STAGES, JOBS, PULL_ITEMS),
)
BY_PERIOD = tuple(sheet for sheet in TABLES if PERIOD in sheet.columns)
SHEETS = (SETTINGS, *TABLES)
