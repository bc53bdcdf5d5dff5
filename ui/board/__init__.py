"""What the Plan tabs of the three kinds share.

Each kind's folder uses the same names for the parts that it has:

    board      puts the parts together, follows the document and holds the selection
    view       one judged plan, with the look-ups that the other parts share
    commands   the entries of the menus, with their keys
    editor     carries out each edit as one labelled undo step
    advisor    answers the Gantt during a drag
    facts      what tooltips and the inspector say
    inspector  the panel beside the chart
    plots      what is drawn beneath the chart
"""
