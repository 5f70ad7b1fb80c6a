"""One outcome by pabutools, as a process: RULE FILE profile|multiprofile."""

import json
import sys

from pabutools import rules
from pabutools.election import Cost_Sat, parse_pabulib

name, path, form = sys.argv[1:]
instance, profile = parse_pabulib(path)
if form == "multiprofile":
    profile = profile.as_multiprofile()
function, arguments = {
    "greedy-card": (rules.greedy_utilitarian_welfare, {"sat_class": Cost_Sat}),
    "mes-cost": (rules.method_of_equal_shares, {"sat_class": Cost_Sat}),
    "phragmen": (rules.sequential_phragmen, {}),
    "max-cost": (rules.max_additive_utilitarian_welfare, {"sat_class": Cost_Sat}),
    "mes-cost-add1": (
        rules.method_of_equal_shares,
        {"sat_class": Cost_Sat, "voter_budget_increment": 1},
    ),
}[name]
print(json.dumps([project.name for project in function(instance, profile, **arguments)]))
