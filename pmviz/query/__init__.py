"""Opens a log for any command, and chooses its cases: their values, the conditions on those, and working time.

`changes.py` changes the events first. `case_values.py` and `step_values.py` define the values of a case, `values.py`
finds any of them by its name, and `conditions.py` tests them. A log holds only the attributes that were asked for.
"""
